import { Tag, payloadOf, tagOf, type Cell, type Heap } from '@tabulog/terms';

/** Values lie strictly between this and its negation, where V8 does not box them. */
export const NOT_SMALL = -(2 ** 30);
const MAX_DEPTH = 8;

/** Most expressions are sums and products of small integers, which need no operand stack. */
export class SmallEvaluator {
  private readonly plus: Cell;
  private readonly minus: Cell;
  private readonly times: Cell;
  private readonly quotient: Cell;
  private readonly modulo: Cell;

  constructor(private readonly heap: Heap) {
    [this.plus, this.minus, this.times, this.quotient, this.modulo] = ['+', '-', '*', '//', 'mod'].map((name) =>
      heap.symbols.functor(name, 2),
    );
  }

  /** The value of a dereferenced expression, or `NOT_SMALL` to leave it to the full evaluator. */
  value(expression: Cell, depth = MAX_DEPTH): number {
    if (tagOf(expression) === Tag.Small) return payloadOf(expression);
    if (tagOf(expression) !== Tag.Structure || depth === 0) return NOT_SMALL;
    const { heap } = this;
    const functor = heap.functorOf(expression);
    const isDivision = functor === this.quotient || functor === this.modulo;
    if (functor !== this.plus && functor !== this.minus && functor !== this.times && !isDivision) return NOT_SMALL;
    const left = this.value(heap.argument(expression, 0), depth - 1);
    const right = left === NOT_SMALL ? left : this.value(heap.argument(expression, 1), depth - 1);
    if (right === NOT_SMALL) return NOT_SMALL;
    if (isDivision) {
      if (left < 0 || right <= 0) return NOT_SMALL;
      return functor === this.modulo ? left % right : (left / right) | 0;
    }
    const result = functor === this.plus ? left + right : functor === this.minus ? left - right : left * right;
    return result > NOT_SMALL && result < -NOT_SMALL ? result | 0 : NOT_SMALL;
  }
}

import {
  Known,
  LONG_WALK,
  Tag,
  decodeTerm,
  isCallable,
  isRef,
  payloadOf,
  requireAcyclic,
  tagOf,
  typeError,
  type Cell,
  type Heap,
} from '@tabulog/terms';

/** The control constructs, and the conversion of a term to a clause body (ISO 7.6.2). */
export class Bodies {
  /** `!`, and any other atom that some part wants to mean the same. @internal */
  readonly cuts: Cell[];
  /** @internal */
  readonly or: Cell;
  /** @internal */
  readonly ifThen: Cell;
  /** @internal */
  readonly softIfThen: Cell;
  /** @internal */
  readonly call: Cell;
  /** Whether the body last prepared may cut its caller's alternatives. @internal */
  hasCut = false;

  constructor(private readonly heap: Heap) {
    const { symbols } = heap;
    this.cuts = [symbols.pin(symbols.atom('!'))];
    this.or = symbols.functor(';', 2);
    this.ifThen = symbols.functor('->', 2);
    this.softIfThen = symbols.functor('*->', 2);
    this.call = symbols.functor('call', 1);
  }

  isCut(goal: Cell): boolean {
    return tagOf(goal) === Tag.Atom && this.cuts.includes(goal);
  }

  /** @internal */
  isConnective(goal: Cell): boolean {
    if (tagOf(goal) !== Tag.Structure) return false;
    const functor = this.heap.functorOf(goal);
    return functor === Known.Comma || functor === this.or || functor === this.ifThen || functor === this.softIfThen;
  }

  /** Checks that every goal is callable, and wraps those that are variables in `call/1`. @internal */
  prepare(body: Cell): Cell {
    const { heap } = this;
    const pending = [body];
    let hasVariable = false;
    this.hasCut = false;
    for (let next = pending.pop(), goals = 0; next !== undefined; next = pending.pop()) {
      const goal = heap.deref(next);
      if (++goals === LONG_WALK) requireAcyclic(heap, body);
      if (this.isConnective(goal)) pending.push(heap.argument(goal, 1), heap.argument(goal, 0));
      else if (this.isQualified(goal)) pending.push(heap.argument(goal, 1));
      else if (this.isCut(goal)) this.hasCut = true;
      else if (isRef(goal)) hasVariable = true;
      else if (!isCallable(goal)) throw typeError('callable', decodeTerm(heap, body));
    }
    return hasVariable ? this.wrapVariables(body) : body;
  }

  private isQualified(goal: Cell): boolean {
    return this.heap.hasFunctor(goal, Known.Colon) && tagOf(this.heap.argument(goal, 0)) === Tag.Atom;
  }

  private wrapVariables(body: Cell): Cell {
    const { heap } = this;
    const root = heap.top;
    heap.push(body);
    const holes = [root];
    for (let hole = holes.pop(); hole !== undefined; hole = holes.pop()) {
      let goal = heap.deref(heap.cells[hole]);
      if (isRef(goal)) {
        goal = heap.compound(this.call, [goal]);
      } else if (this.isConnective(goal) || this.isQualified(goal)) {
        goal = heap.compound(heap.functorOf(goal), [heap.argument(goal, 0), heap.argument(goal, 1)]);
        holes.push(payloadOf(goal), payloadOf(goal) + 1);
      }
      heap.cells[hole] = goal;
    }
    return heap.cells[root];
  }
}

import {
  Known,
  LONG_WALK,
  Tag,
  decodeTerm,
  indicator,
  instantiationError,
  isNumber,
  isRef,
  payloadOf,
  requireAcyclic,
  smallInteger,
  tagOf,
  typeError,
  type Cell,
  type Heap,
} from '@tabulog/terms';
import { mismatch } from '../arguments.js';
import type { Context } from '../context.js';
import { codeOfCharacter } from '../text/characters.js';
import { engineFunctions } from './engine-functions.js';
import { FLOAT_FUNCTIONS } from './float-functions.js';
import { INTEGER_FUNCTIONS } from './integer-functions.js';
import { MIXED_FUNCTIONS } from './mixed-functions.js';
import { Operands, type Evaluable, type Evaluables } from './operands.js';
import { NOT_SMALL, SmallEvaluator } from './small-evaluator.js';

/** A function as the evaluator calls it. */
interface Operation {
  readonly arity: number;
  readonly apply: Evaluable;
}

/** Evaluates arithmetic expressions (ISO 7.9). */
export class Evaluator {
  private readonly heap: Heap;
  private readonly operands: Operands;
  private readonly small: SmallEvaluator;
  /** By the number of the functor, filled in as functions are met. */
  private readonly operations: (Operation | undefined)[] = [];

  constructor(private readonly context: Context) {
    const { heap, symbols, budget } = context.machine;
    this.heap = heap;
    this.operands = new Operands(symbols, budget);
    this.small = new SmallEvaluator(heap);
  }

  /** The number that a dereferenced expression stands for. */
  value(expression: Cell): Cell {
    if (isNumber(expression)) return expression;
    const value = this.small.value(expression);
    if (value !== NOT_SMALL) return this.heap.symbols.integer(value);
    this.evaluate(expression, 0);
    return this.operands.cell(0);
  }

  /** The value of a binary function on two dereferenced expressions. */
  combine(functor: Cell, left: Cell, right: Cell): Cell {
    this.evaluate(left, 0);
    this.evaluate(right, 1);
    this.operation(functor).apply(this.operands, 0);
    return this.operands.cell(0);
  }

  /** The order of two dereferenced expressions: negative, zero, positive, or NaN if they have none. */
  compare(left: Cell, right: Cell): number {
    const leftValue = this.small.value(left);
    const rightValue = leftValue === NOT_SMALL ? leftValue : this.small.value(right);
    if (rightValue !== NOT_SMALL) return leftValue - rightValue;
    this.evaluate(left, 0);
    this.evaluate(right, 1);
    return this.operands.compare(0);
  }

  /** Leaves the value at `at`. The work list holds subexpressions, each group above the functor that awaits it. */
  private evaluate(expression: Cell, at: number): void {
    const { heap, operands } = this;
    const { pending } = heap;
    pending.top = 0;
    for (let cell = expression, visited = 0; ;) {
      if (tagOf(cell) === Tag.Structure) {
        if (++visited === LONG_WALK) requireAcyclic(heap, expression);
        const first = payloadOf(cell);
        const functor = heap.cells[first - 1];
        const { arity } = this.operation(functor);
        const waiting = pending.allocate(arity);
        pending.cells[waiting] = functor;
        for (let index = 1; index < arity; index++) pending.cells[waiting + arity - index] = heap.cells[first + index];
        cell = heap.deref(heap.cells[first]);
        continue;
      }
      if (tagOf(cell) === Tag.Functor) {
        const { arity, apply } = this.operations[payloadOf(cell)] as Operation;
        at -= arity;
        apply(operands, at);
      } else {
        operands.reserve(at);
        if (isNumber(cell)) operands.load(at, cell);
        else this.evaluateLeaf(cell, at);
      }
      at++;
      if (pending.top === 0) return;
      cell = heap.deref(pending.cells[--pending.top]);
    }
  }

  private evaluateLeaf(leaf: Cell, at: number): void {
    const { heap, operands } = this;
    if (isRef(leaf)) throw instantiationError();
    if (tagOf(leaf) === Tag.List) operands.load(at, this.soleElement(leaf));
    else this.operation(heap.symbols.functorOfAtom(leaf, 0)).apply(operands, at);
  }

  /** `"a"` evaluates to the code of its one character. */
  private soleElement(list: Cell): Cell {
    const { heap } = this;
    if (heap.argument(list, 1) !== Known.Nil) {
      throw typeError('evaluable', decodeTerm(heap, list), 'only a list of one element has a value');
    }
    const element = heap.argument(list, 0);
    if (isNumber(element)) return element;
    const code = codeOfCharacter(heap, element);
    if (code === undefined) throw mismatch(heap, 'character', element);
    return smallInteger(code);
  }

  private operation(functor: Cell): Operation {
    return this.operations[payloadOf(functor)] ?? this.link(functor);
  }

  private link(functor: Cell): Operation {
    const { operations, context } = this;
    const { symbols } = this.heap;
    const name = symbols.atomName(symbols.nameOf(functor));
    const arity = symbols.arityOf(functor);
    const key = `${name}/${String(arity)}`;
    const tables: Evaluables[] = [MIXED_FUNCTIONS, INTEGER_FUNCTIONS, FLOAT_FUNCTIONS, engineFunctions(context)];
    const table = tables.find((functions) => key in functions);
    if (!table) throw typeError('evaluable', indicator(name, arity));
    // An array with a wide gap in it would turn into a hash table.
    while (operations.length < payloadOf(functor)) operations.push(undefined);
    return (operations[payloadOf(functor)] = { arity, apply: table[key] });
  }
}

import { encodeTerm, unify, type Cell, type Term, type Variable } from '@tabulog/terms';
import type { Label } from '../runtime/labels.js';
import type { Machine } from '../runtime/machine.js';

/** One solution of a built-in: a term for each argument, or `undefined` to leave that argument as it is. */
export type Solution = readonly (Term | undefined)[];

const enum Slot {
  BuiltinId,
  FirstArgument,
}

/** Backtracks through solutions that JavaScript produces. They are plain terms, which no collection can move. */
export class SolutionStreams {
  /** One for each choice point of this kind, oldest first. */
  private readonly streams: { readonly iterator: Iterator<Solution>; left: number }[] = [];
  private readonly retry: Label;

  constructor(private readonly machine: Machine) {
    this.retry = machine.labels.define(() => this.next(), {
      rawSlots: Slot.FirstArgument,
      onPrune: () => this.streams.pop()?.iterator.return?.(),
    });
  }

  /** For the step of the running built-in to return. The last solution of an array leaves no choice point. */
  start(solutions: Iterable<Solution>, arity: number): Label {
    const { machine } = this;
    const iterator = solutions[Symbol.iterator]();
    const choice = machine.pushGuardedChoice(this.retry, Slot.FirstArgument + arity);
    this.streams.push({ iterator, left: Array.isArray(solutions) ? solutions.length : Infinity });
    machine.setSlot(choice, Slot.BuiltinId, machine.builtinId);
    machine.saveArguments(choice, Slot.FirstArgument, arity);
    return this.retry;
  }

  private next(): Label {
    const { machine, streams } = this;
    const choice = machine.restore();
    machine.fuel--;
    machine.builtinId = machine.slot(choice, Slot.BuiltinId);
    const { arity } = machine.database.predicates[machine.builtinId];
    machine.loadArguments(choice, Slot.FirstArgument, arity);
    const stream = streams[streams.length - 1];
    let result: IteratorResult<Solution>;
    try {
      result = stream.iterator.next();
    } finally {
      machine.queries.closeIdle();
    }
    if (result.done === true || --stream.left === 0) {
      streams.pop();
      machine.popGuardedChoice();
    }
    return result.done !== true && unifySolution(machine, result.value) ? machine.proceed() : machine.fail();
  }
}

/** Unifies the argument registers with a solution. */
export function unifySolution(machine: Machine, solution: Solution): boolean {
  const { heap, args } = machine;
  const variables = new Map<Variable, Cell>();
  return solution.every(
    (term, index) => term === undefined || unify(heap, args[index], encodeTerm(heap, term, variables)),
  );
}

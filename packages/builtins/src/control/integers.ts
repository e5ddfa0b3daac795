import { Known, Tag, instantiationError, isRef, smallInteger, tagOf, unify, type Cell } from '@tabulog/terms';
import type { Label, Machine } from '@tabulog/wam';
import { expectInteger, expectNatural } from '../arguments.js';
import { offset } from '../arithmetic/offset.js';
import { outcome } from './candidates.js';

/** The choice point of `between/3`. */
const enum Range {
  Next,
  /** An integer, or `[]` for no end. */
  Last,
  Variable,
  Size,
}

const ONE = smallInteger(1);

function defineBetween(machine: Machine): void {
  const { database, heap, args, symbols, labels } = machine;

  const retry = labels.define(() => {
    const choice = machine.restore();
    const next = machine.slot(choice, Range.Next);
    const variable = machine.slot(choice, Range.Variable);
    machine.fuel--;
    if (next === machine.slot(choice, Range.Last)) machine.popChoice();
    else machine.setSlot(choice, Range.Next, offset(symbols, next, 1, ONE));
    heap.bind(variable, next);
    return machine.proceed();
  });

  const upperBound = (cell: Cell): Cell => {
    if (tagOf(cell) === Tag.Atom && ['inf', 'infinite'].includes(symbols.atomName(cell))) return Known.Nil;
    expectInteger(heap, cell);
    return cell;
  };
  const isAtMost = (cell: Cell, bound: Cell): boolean =>
    bound === Known.Nil || symbols.integerValue(cell) <= symbols.integerValue(bound);

  database.defineControl('between', 3, (): Label => {
    const first = heap.deref(args[0]);
    expectInteger(heap, first);
    const last = upperBound(heap.deref(args[1]));
    const value = heap.deref(args[2]);
    if (!isRef(value)) {
      expectInteger(heap, value);
      return outcome(machine, isAtMost(first, value) && isAtMost(value, last));
    }
    if (!isAtMost(first, last)) return machine.fail();
    const choice = machine.pushChoice(retry, Range.Size);
    machine.setSlot(choice, Range.Next, first);
    machine.setSlot(choice, Range.Last, last);
    machine.setSlot(choice, Range.Variable, value);
    return retry;
  });
}

/** The relations over integers: `between/3`, `succ/2` and `plus/3`. */
export function defineIntegers(machine: Machine): void {
  const { database, heap, symbols } = machine;
  defineBetween(machine);

  database.defineBuiltin('succ', 2, (smaller, larger) => {
    if (isRef(smaller))
      return expectNatural(heap, larger) > 0 && unify(heap, smaller, offset(symbols, larger, -1, ONE));
    expectNatural(heap, smaller);
    if (!isRef(larger)) expectNatural(heap, larger);
    return unify(heap, larger, offset(symbols, smaller, 1, ONE));
  });

  database.defineBuiltin('plus', 3, (left, right, sum) => {
    let unknowns = 0;
    for (const cell of [left, right, sum]) {
      if (isRef(cell)) unknowns++;
      else expectInteger(heap, cell);
    }
    if (unknowns > 1) throw instantiationError();
    if (isRef(left)) return unify(heap, left, offset(symbols, sum, -1, right));
    if (isRef(right)) return unify(heap, right, offset(symbols, sum, -1, left));
    return unify(heap, sum, offset(symbols, left, 1, right));
  });
}

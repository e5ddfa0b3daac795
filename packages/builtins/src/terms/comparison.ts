import {
  Tag,
  compareTerms,
  domainError,
  isCompound,
  isRef,
  payloadOf,
  tagOf,
  unify,
  type Cell,
  type Heap,
} from '@tabulog/terms';
import type { Machine } from '@tabulog/wam';
import { expectAtom } from '../arguments.js';

function areSmall(left: Cell, right: Cell): boolean {
  return tagOf(left) === Tag.Small && tagOf(right) === Tag.Small;
}

/** The standard order of two dereferenced terms. Their first arguments often settle it without a walk. */
export function orderOf(heap: Heap, left: Cell, right: Cell): number {
  if (areSmall(left, right)) return payloadOf(left) - payloadOf(right);
  if (isCompound(left) && isCompound(right) && heap.functorOf(left) === heap.functorOf(right)) {
    const leftFirst = heap.argument(left, 0);
    const rightFirst = heap.argument(right, 0);
    if (leftFirst !== rightFirst && areSmall(leftFirst, rightFirst))
      return payloadOf(leftFirst) - payloadOf(rightFirst);
  }
  return compareTerms(heap, left, right);
}

/** For dereferenced terms. */
export function areIdentical(heap: Heap, left: Cell, right: Cell): boolean {
  return left === right || (isCompound(left) && isCompound(right) && orderOf(heap, left, right) === 0);
}

export function defineComparison({ database, heap, symbols }: Machine): void {
  const test = { locked: true, isTest: true };
  database.defineBuiltin('==', 2, (left, right) => areIdentical(heap, left, right), test);
  database.defineBuiltin('\\==', 2, (left, right) => !areIdentical(heap, left, right), test);
  database.defineBuiltin('@<', 2, (left, right) => orderOf(heap, left, right) < 0, test);
  database.defineBuiltin('@>', 2, (left, right) => orderOf(heap, left, right) > 0, test);
  database.defineBuiltin('@=<', 2, (left, right) => orderOf(heap, left, right) <= 0, test);
  database.defineBuiltin('@>=', 2, (left, right) => orderOf(heap, left, right) >= 0, test);

  const [less, equal, greater] = ['<', '=', '>'].map((name) => symbols.pin(symbols.atom(name)));
  const compare = (result: Cell, left: Cell, right: Cell): boolean => {
    if (!isRef(result) && result !== less && result !== equal && result !== greater) {
      throw domainError('order', expectAtom(heap, result));
    }
    const order = orderOf(heap, left, right);
    return unify(heap, result, order < 0 ? less : order > 0 ? greater : equal);
  };
  database.defineBuiltin('compare', 3, compare, { locked: true });
}

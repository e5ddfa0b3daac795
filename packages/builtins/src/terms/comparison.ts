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

/** The standard order of two dereferenced terms. */
export function orderOf(heap: Heap, left: Cell, right: Cell): number {
  if (tagOf(left) === Tag.Small && tagOf(right) === Tag.Small) return payloadOf(left) - payloadOf(right);
  return compareTerms(heap, left, right);
}

/** For dereferenced terms. */
export function areIdentical(heap: Heap, left: Cell, right: Cell): boolean {
  return left === right || (isCompound(left) && isCompound(right) && compareTerms(heap, left, right) === 0);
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

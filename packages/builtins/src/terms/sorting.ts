import {
  Known,
  Tag,
  decodeTerm,
  domainError,
  isCompound,
  isRef,
  isoError,
  compound,
  readList,
  tagOf,
  unify,
  type Cell,
  type Heap,
} from '@tabulog/terms';
import type { Machine } from '@tabulog/wam';
import { expectAtom, expectList, expectNatural, expectPartialList, mismatch } from '../arguments.js';
import { areIdentical, orderOf } from './comparison.js';

interface Ordering {
  readonly direction: 1 | -1;
  /** Whether only the first of the items with equal keys is kept. */
  readonly unique: boolean;
}

const AS_SET: Ordering = { direction: 1, unique: true };
const AS_BAG: Ordering = { direction: 1, unique: false };
const ORDERINGS: ReadonlyMap<string, Ordering> = new Map([
  ['@<', AS_SET],
  ['@=<', AS_BAG],
  ['@>', { direction: -1, unique: true }],
  ['@>=', { direction: -1, unique: false }],
]);

/** Below this length, making a typed array costs more than it saves. */
const LONG_LIST = 24;

/** Sorts items that are their own keys. */
function sortTerms(heap: Heap, items: Cell[], { direction, unique }: Ordering): Cell {
  // The cells of small integers are in the order of their values.
  const areSmall = items.length > LONG_LIST && items.every((item) => tagOf(item) === Tag.Small);
  const sorted = areSmall ? new Int32Array(items).sort() : items.sort((left, right) => orderOf(heap, left, right));
  if (direction < 0) sorted.reverse();
  if (!unique) return heap.list(sorted);
  return heap.list(sorted.filter((item, at) => at === 0 || !areIdentical(heap, sorted[at - 1], item)));
}

/** Stable in both directions. */
function sortByKey(heap: Heap, items: Cell[], keys: Cell[], { direction, unique }: Ordering): Cell {
  let places = items.map((_, place) => place).sort((left, right) => direction * orderOf(heap, keys[left], keys[right]));
  if (unique)
    places = places.filter((place, at, all) => at === 0 || !areIdentical(heap, keys[all[at - 1]], keys[place]));
  return heap.list(places.map((place) => items[place]));
}

function keyOfPair(heap: Heap, pair: Cell): Cell {
  if (!heap.hasFunctor(pair, Known.Pair)) throw mismatch(heap, 'pair', pair);
  return heap.argument(pair, 0);
}

function keyAt(heap: Heap, item: Cell, position: number): Cell {
  if (!isCompound(item)) throw mismatch(heap, 'compound', item);
  if (position > heap.arityOf(item)) {
    throw isoError(compound('existence_error', 'argument', position, decodeTerm(heap, item)));
  }
  return heap.argument(item, position - 1);
}

export function defineSorting({ database, heap }: Machine): void {
  const sort = (list: Cell, sorted: Cell): boolean => {
    const items = expectList(heap, list);
    expectPartialList(heap, sorted);
    return unify(heap, sorted, sortTerms(heap, items, AS_SET));
  };
  database.defineBuiltin('sort', 2, sort, { locked: true });
  database.defineBuiltin('msort', 2, (list, sorted) =>
    unify(heap, sorted, sortTerms(heap, expectList(heap, list), AS_BAG)),
  );

  const keysort = (list: Cell, sorted: Cell): boolean => {
    const pairs = expectList(heap, list);
    const keys = pairs.map((pair) => keyOfPair(heap, pair));
    const given: Cell[] = [];
    expectPartialList(heap, sorted);
    readList(heap, sorted, given);
    for (const pair of given) if (!isRef(pair)) keyOfPair(heap, pair);
    return unify(heap, sorted, sortByKey(heap, pairs, keys, AS_BAG));
  };
  database.defineBuiltin('keysort', 2, keysort, { locked: true });

  database.defineBuiltin('sort', 4, (key, order, list, sorted) => {
    const position = expectNatural(heap, key);
    const ordering = ORDERINGS.get(expectAtom(heap, order));
    if (!ordering) throw domainError('order', decodeTerm(heap, order));
    const items = expectList(heap, list);
    if (position === 0) return unify(heap, sorted, sortTerms(heap, items, ordering));
    const keys = items.map((item) => keyAt(heap, item, position));
    return unify(heap, sorted, sortByKey(heap, items, keys, ordering));
  });
}

import {
  Known,
  Tag,
  compound,
  decodeTerm,
  domainError,
  isCompound,
  isRef,
  isoError,
  readList,
  smallInteger,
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
/** By the order's name, without its `@`. */
const ORDERINGS: ReadonlyMap<string, Ordering> = new Map([
  ['<', AS_SET],
  ['=<', AS_BAG],
  ['>', { direction: -1, unique: true }],
  ['>=', { direction: -1, unique: false }],
]);

/** Below this length, making a typed array costs more than it saves. */
const LONG_LIST = 24;

/** A stable merge sort, which gives the places of the keys in their order. */
function sortedPlaces(heap: Heap, keys: readonly Cell[], direction: number): number[] {
  const { length } = keys;
  let from = keys.map((_, place) => place);
  let to = from.slice();
  for (let width = 1; width < length; width *= 2) {
    for (let start = 0; start < length; start += 2 * width) {
      const middle = Math.min(start + width, length);
      const end = Math.min(middle + width, length);
      // Input that is in order already costs one comparison for each merge.
      const overlap = middle < end && direction * orderOf(heap, keys[from[middle - 1]], keys[from[middle]]) > 0;
      for (let at = start, left = start, right = middle; at < end; at++) {
        const takesRight =
          left === middle ||
          (overlap && right < end && direction * orderOf(heap, keys[from[left]], keys[from[right]]) > 0);
        to[at] = from[takesRight ? right++ : left++];
      }
    }
    const merged = to;
    to = from;
    from = merged;
  }
  return from;
}

function sortByKey(heap: Heap, items: Cell[], keys: Cell[], { direction, unique }: Ordering): Cell {
  const places = sortedPlaces(heap, keys, direction);
  const sorted: Cell[] = [];
  for (let at = 0; at < places.length; at++) {
    if (!unique || at === 0 || !areIdentical(heap, keys[places[at - 1]], keys[places[at]]))
      sorted.push(items[places[at]]);
  }
  return heap.list(sorted);
}

/** Sorts items that are their own keys. */
function sortTerms(heap: Heap, items: Cell[], ordering: Ordering): Cell {
  if (items.length <= LONG_LIST || items.some((item) => tagOf(item) !== Tag.Small)) {
    return sortByKey(heap, items, items, ordering);
  }
  // The cells of small integers are in the order of their values.
  const sorted = new Int32Array(items).sort();
  if (ordering.direction < 0) sorted.reverse();
  return heap.list(ordering.unique ? sorted.filter((item, at) => at === 0 || sorted[at - 1] !== item) : sorted);
}

function keyOfPair(heap: Heap, pair: Cell): Cell {
  if (!heap.hasFunctor(pair, Known.Pair)) throw mismatch(heap, 'pair', pair);
  return heap.argument(pair, 0);
}

function keyAt(heap: Heap, item: Cell, position: number): Cell {
  if (!isCompound(item)) throw mismatch(heap, 'compound', item);
  if (position < 1 || position > heap.arityOf(item)) {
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
    const path = (tagOf(key) === Tag.List ? expectList(heap, key) : [key]).map((step) => expectNatural(heap, step));
    const ordering = ORDERINGS.get(expectAtom(heap, order).replace(/^@/, ''));
    if (!ordering) throw domainError('order', decodeTerm(heap, order));
    const items = expectList(heap, list);
    if (key === smallInteger(0)) return unify(heap, sorted, sortTerms(heap, items, ordering));
    const keys = items.map((item) => path.reduce((part, position) => keyAt(heap, part, position), item));
    return unify(heap, sorted, sortByKey(heap, items, keys, ordering));
  });
}

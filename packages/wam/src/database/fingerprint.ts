import { Hashing, Known, Layout, Tag, isCompound, isRef, payloadOf, tagOf, type Cell, type Heap } from '@tabulog/terms';

/** A fingerprint covers this many symbols of a term, breadth first. */
const MAX_SYMBOLS = 128;

/** Folds one more key into a hash. The hash of a single key is that key. */
export function extendHash(hash: number, key: number): number {
  return (Math.imul(hash ^ (hash >>> 15), Hashing.GoldenRatio) + key) | 0;
}

/**
 * A key for a whole term, which is the same for any two that unify, or 0 if a variable is in the way. The term is in
 * `cells`, where its addresses count from `origin`: on the heap, or in the image of a clause.
 */
export function fingerprint(heap: Heap, cells: Int32Array, origin: number, term: Cell): number {
  const { pending, symbols } = heap;
  if (pending.available < MAX_SYMBOLS) pending.reserveAbove(0, MAX_SYMBOLS);
  const queue = pending.cells;
  let hash = 0;
  queue[0] = term;
  for (let head = 0, tail = 1; head < tail; head++) {
    let symbol = origin === 0 ? heap.deref(queue[head]) : queue[head];
    if (isRef(symbol)) return 0;
    if (isCompound(symbol)) {
      const first = origin + payloadOf(symbol);
      symbol = tagOf(symbol) === Tag.List ? Known.Cons : cells[first - 1];
      const end = first + Math.min(symbols.arityOf(symbol), MAX_SYMBOLS - tail);
      for (let at = first; at < end; at++) queue[tail++] = cells[at];
    }
    hash = extendHash(hash, symbol);
  }
  return (hash & ~Layout.TagMask) | Tag.Small;
}

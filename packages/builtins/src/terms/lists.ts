import { Known, Tag, makeCell, payloadOf, tagOf, type Cell, type Heap } from '@tabulog/terms';

/** The number of links in a list, and what follows them: `[]` if it is proper, and another link if it is cyclic. */
export function skipList(heap: Heap, list: Cell): { length: number; end: Cell } {
  let end = heap.deref(list);
  let length = 0;
  // Brent's method: a cycle comes back to the link that was noted at the last power of two.
  for (let noted: Cell = Known.Nil; tagOf(end) === Tag.List && end !== noted; length++) {
    if ((length & (length - 1)) === 0) noted = end;
    end = heap.argument(end, 1);
  }
  return { length, end };
}

/** A list of fresh variables. The one at `index` has the address `payloadOf(list) + 2 * index`. */
export function blankList(heap: Heap, length: number): Cell {
  if (length === 0) return Known.Nil;
  const first = heap.allocate(2 * length);
  const { cells, top } = heap;
  for (let at = first; at < top; at += 2) {
    cells[at] = makeCell(Tag.Ref, at);
    cells[at + 1] = makeCell(Tag.List, at + 2);
  }
  cells[top - 1] = Known.Nil;
  return makeCell(Tag.List, first);
}

export function argumentsOf(heap: Heap, compound: Cell): Int32Array {
  const first = payloadOf(compound);
  return heap.cells.subarray(first, first + heap.arityOf(compound));
}

import { Known, Tag, isCompound, isRef, readList, tagOf, unifiable, unify, type Cell, type Heap } from '@tabulog/terms';
import { mismatch } from '../arguments.js';

/** Takes dereferenced terms, and settles the common cases without a trial unification. */
function wouldUnify(heap: Heap, left: Cell, right: Cell): boolean {
  if (left === right || isRef(left) || isRef(right)) return true;
  if (!isCompound(left) || !isCompound(right)) return false;
  const leftFirst = heap.argument(left, 0);
  const rightFirst = heap.argument(right, 0);
  const clash = leftFirst !== rightFirst && tagOf(leftFirst) > Tag.List && tagOf(rightFirst) > Tag.List;
  return !clash && unifiable(heap, left, right);
}

export function memberchk(heap: Heap, wanted: Cell, list: Cell): boolean {
  let rest = list;
  for (let patience = heap.top; tagOf(rest) === Tag.List; rest = heap.argument(rest, 1)) {
    const item = heap.argument(rest, 0);
    if (wouldUnify(heap, wanted, item)) return unify(heap, wanted, item);
    // Only a cyclic list is longer than the heap, and reading one raises the error.
    if (--patience === 0) readList(heap, list, []);
  }
  if (isRef(rest)) return unify(heap, rest, heap.list([wanted], heap.newVariable()));
  if (rest !== Known.Nil) throw mismatch(heap, 'list', rest);
  return false;
}

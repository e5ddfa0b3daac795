import {
  compareTerms,
  copyTerm,
  isAcyclic,
  isCompound,
  isRef,
  unifiable,
  unify,
  variablesOf,
  type Cell,
  type Heap,
} from '@tabulog/terms';
import type { Machine } from '@tabulog/wam';

/** `isAcyclic` clears a mark for each heap cell, so a plain walk is tried first for this share of the heap. */
const PLAIN_WALK_SHARE = 1 / 16;

export function isFiniteTree(heap: Heap, term: Cell): boolean {
  const { pending } = heap;
  pending.top = 0;
  pending.push(term);
  for (let patience = heap.top * PLAIN_WALK_SHARE; pending.top > 0;) {
    const cell = heap.deref(pending.cells[--pending.top]);
    if (!isCompound(cell)) continue;
    const arity = heap.arityOf(cell);
    if ((patience -= arity) < 0) return isAcyclic(heap, term);
    for (let index = 0; index < arity; index++) pending.push(heap.argument(cell, index));
  }
  return true;
}

/** Runs a test, then undoes its bindings and frees what it built. */
function tentatively(heap: Heap, test: () => boolean): boolean {
  const { boundary, trailTop, top } = heap;
  heap.boundary = top;
  try {
    return test();
  } finally {
    heap.undo(trailTop);
    heap.top = top;
    heap.boundary = boundary;
  }
}

function subsumes(heap: Heap, general: Cell, specific: Cell): boolean {
  const variables = variablesOf(heap, specific);
  return tentatively(heap, () => {
    if (!unify(heap, general, specific)) return false;
    const after = variables.map((variable) => heap.deref(variable));
    return after.every(isRef) && new Set(after).size === variables.length;
  });
}

function areVariants(heap: Heap, left: Cell, right: Cell): boolean {
  if (compareTerms(heap, left, right) === 0) return true;
  const targets = variablesOf(heap, right);
  if (targets.length === 0 || targets.length !== variablesOf(heap, left).length) return false;
  return tentatively(heap, () => {
    // The copy keeps the renaming from touching variables that the two terms share.
    const renamed = copyTerm(heap, left);
    for (const [index, variable] of variablesOf(heap, renamed).entries()) heap.bind(variable, targets[index]);
    return compareTerms(heap, renamed, right) === 0;
  });
}

export function defineUnification({ database, heap }: Machine): void {
  const core = { locked: true, isTest: true };
  const extra = { isTest: true };
  const soundly = (left: Cell, right: Cell): boolean => unify(heap, left, right) && isFiniteTree(heap, left);
  database.defineBuiltin('\\=', 2, (left, right) => !unifiable(heap, left, right), core);
  database.defineBuiltin('unify_with_occurs_check', 2, soundly, { locked: true });
  database.defineBuiltin('subsumes_term', 2, (general, specific) => subsumes(heap, general, specific), core);
  database.defineBuiltin('=@=', 2, (left, right) => areVariants(heap, left, right), extra);
  database.defineBuiltin('\\=@=', 2, (left, right) => !areVariants(heap, left, right), extra);
  database.defineBuiltin(
    '?=',
    2,
    (left, right) => compareTerms(heap, left, right) === 0 || !unifiable(heap, left, right),
    extra,
  );
}

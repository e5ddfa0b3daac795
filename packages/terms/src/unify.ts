import { isCompound, isRef, payloadOf, type Cell } from './cell.js';
import type { Heap } from './heap.js';

/**
 * Remembers which compounds a walk over two terms has paired, so that it ends on cyclic terms and stays linear on
 * shared ones. A union-find forest over heap addresses.
 */
export class Pairings {
  private readonly parents: Int32Array;

  constructor(heap: Heap) {
    this.parents = new Int32Array(heap.top);
  }

  /** Pairs two compounds. False if they were paired already. */
  add(left: Cell, right: Cell): boolean {
    const [leftRoot, rightRoot] = [this.root(payloadOf(left)), this.root(payloadOf(right))];
    if (leftRoot !== rightRoot) this.parents[leftRoot] = rightRoot;
    return leftRoot !== rightRoot;
  }

  private root(address: number): number {
    const { parents } = this;
    for (let parent = parents[address]; parent !== 0; parent = parents[address]) {
      if (parents[parent] !== 0) parents[address] = parents[parent];
      address = parent;
    }
    return address;
  }
}

/** Unifies without the occurs check. After a failure the caller must backtrack, since some bindings may remain. */
export function unify(heap: Heap, left: Cell, right: Cell): boolean {
  left = heap.deref(left);
  right = heap.deref(right);
  if (isCompound(left) && isCompound(right)) return unifyCompounds(heap, left, right);
  return unifyLeaves(heap, left, right);
}

function unifyLeaves(heap: Heap, left: Cell, right: Cell): boolean {
  if (left === right) return true;
  // The younger variable is bound to the older, which is less often trailed.
  if (isRef(left) && !(isRef(right) && right > left)) heap.bind(left, right);
  else if (isRef(right)) heap.bind(right, left);
  else return false;
  return true;
}

function unifyCompounds(heap: Heap, leftTerm: Cell, rightTerm: Cell): boolean {
  const { cells, pending } = heap;
  let pairings: Pairings | undefined;
  // Only sharing or a cycle can make a walk longer than the heap.
  let patience = heap.top;
  for (let left = leftTerm | 0, right = rightTerm | 0, waiting = 0; ;) {
    const leftFirst = payloadOf(left);
    const rightFirst = payloadOf(right);
    const functor = heap.functorOf(left);
    if (functor !== heap.functorOf(right)) return false;
    if (left !== right && (--patience > 0 || (pairings ??= new Pairings(heap)).add(left, right))) {
      const arity = heap.symbols.arityOf(functor);
      if (waiting + 2 * arity > pending.available) pending.reserveAbove(waiting, 2 * arity);
      for (let index = arity - 1; index >= 0; index--) {
        if (cells[leftFirst + index] === cells[rightFirst + index]) continue;
        const leftArgument = heap.deref(cells[leftFirst + index]);
        const rightArgument = heap.deref(cells[rightFirst + index]);
        if (isCompound(leftArgument) && isCompound(rightArgument)) {
          pending.cells[waiting++] = leftArgument;
          pending.cells[waiting++] = rightArgument;
        } else if (!unifyLeaves(heap, leftArgument, rightArgument)) {
          return false;
        }
      }
    }
    if (waiting === 0) return true;
    right = pending.cells[--waiting];
    left = pending.cells[--waiting];
  }
}

/** Whether two terms would unify. Leaves no binding behind. */
export function unifiable(heap: Heap, left: Cell, right: Cell): boolean {
  const { boundary, trailTop } = heap;
  heap.boundary = heap.top;
  try {
    return unify(heap, left, right);
  } finally {
    heap.undo(trailTop);
    heap.boundary = boundary;
  }
}

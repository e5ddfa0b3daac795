import type { Cell, Heap } from '@tabulog/terms';
import type { Builtin } from './predicate.js';

/** Calls a built-in on the first `arity` registers. */
export function applyBuiltin(heap: Heap, builtin: Builtin, args: Int32Array, arity: number): boolean {
  switch (arity) {
    case 0:
      return builtin();
    case 1:
      return builtin(heap.deref(args[0]));
    case 2:
      return builtin(heap.deref(args[0]), heap.deref(args[1]));
    case 3:
      return builtin(heap.deref(args[0]), heap.deref(args[1]), heap.deref(args[2]));
    default:
      return builtin(...dereferenced(heap, args, arity));
  }
}

export function dereferenced(heap: Heap, args: Int32Array, arity: number): Cell[] {
  const cells: Cell[] = [];
  for (let index = 0; index < arity; index++) cells.push(heap.deref(args[index]));
  return cells;
}

import {
  Known,
  Tag,
  decodeTerm,
  domainError,
  instantiationError,
  isCallable,
  isInteger,
  isRef,
  payloadOf,
  listEnd,
  readList,
  tagOf,
  typeError,
  type Cell,
  type Heap,
  type PrologError,
} from '@tabulog/terms';

// These take dereferenced cells, and raise the errors that ISO prescribes.

/** An instantiation error for a variable, and a type error for anything else. */
export function mismatch(heap: Heap, type: string, culprit: Cell): PrologError {
  return isRef(culprit) ? instantiationError() : typeError(type, decodeTerm(heap, culprit));
}

export function expectAtom(heap: Heap, cell: Cell): string {
  if (tagOf(cell) !== Tag.Atom) throw mismatch(heap, 'atom', cell);
  return heap.symbols.atomName(cell);
}

/** An integer beyond 2^53 comes back rounded. */
export function expectInteger(heap: Heap, cell: Cell): number {
  if (tagOf(cell) === Tag.Small) return payloadOf(cell);
  if (!isInteger(cell)) throw mismatch(heap, 'integer', cell);
  return Number(heap.symbols.integerValue(cell));
}

export function expectNatural(heap: Heap, cell: Cell): number {
  const value = expectInteger(heap, cell);
  if (value < 0) throw domainError('not_less_than_zero', decodeTerm(heap, cell));
  return value;
}

export function expectCallable(heap: Heap, cell: Cell): Cell {
  if (!isCallable(cell)) throw mismatch(heap, 'callable', cell);
  return cell;
}

/** The dereferenced elements of a proper list. */
export function expectList(heap: Heap, list: Cell): Cell[] {
  const items: Cell[] = [];
  const end = readList(heap, list, items);
  if (end !== Known.Nil) throw mismatch(heap, 'list', isRef(end) ? end : list);
  return items;
}

/** For a result argument, which must be able to become a list. */
export function expectPartialList(heap: Heap, list: Cell): void {
  const end = listEnd(heap, list);
  if (end !== Known.Nil && !isRef(end)) throw mismatch(heap, 'list', list);
}

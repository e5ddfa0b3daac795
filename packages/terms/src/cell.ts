/**
 * A term inside the engine: 29 bits of payload above a 3-bit tag.
 *
 * Every atomic value is interned, so two atomic terms are identical exactly when their cells are equal.
 */
export type Cell = number;

export const enum Tag {
  /** The address of a heap cell. An unbound variable points to itself. */
  Ref,
  /** The address of the first argument. The functor lies just below it. */
  Structure,
  /** The address of the head. The tail follows, and there is no functor. */
  List,
  Atom,
  /** An integer that fits the payload. */
  Small,
  /** An interned integer that does not. */
  Big,
  Float,
  /** Never a term: the header of a structure, or a marker that the engine plants. */
  Functor,
}

export const enum Layout {
  TagBits = 3,
  TagMask = 7,
  MaxSmall = 0x0fffffff,
  MinSmall = -0x10000000,
  /** No area that cells point into may be longer than this. */
  MaxAddress = 0x0fffffff,
}

/** Symbols that have the same cell in every engine. */
export const enum Known {
  Nil = (0 << Layout.TagBits) | Tag.Atom,
  True = (1 << Layout.TagBits) | Tag.Atom,
  /** `'.'/2`. */
  Cons = (0 << Layout.TagBits) | Tag.Functor,
  /** `','/2`. */
  Comma = (1 << Layout.TagBits) | Tag.Functor,
  /** `:/2`. */
  Colon = (2 << Layout.TagBits) | Tag.Functor,
  /** `(:-)/2`. */
  Neck = (3 << Layout.TagBits) | Tag.Functor,
  /** `(-)/2`. */
  Pair = (4 << Layout.TagBits) | Tag.Functor,
}

export function makeCell(tag: Tag, payload: number): Cell {
  return (payload << Layout.TagBits) | tag;
}

export function tagOf(cell: Cell): Tag {
  return cell & Layout.TagMask;
}

export function payloadOf(cell: Cell): number {
  return cell >> Layout.TagBits;
}

export function smallInteger(value: number): Cell {
  return (value << Layout.TagBits) | Tag.Small;
}

export function isRef(cell: Cell): boolean {
  return (cell & Layout.TagMask) === Tag.Ref;
}

/** Whether the payload is an address: a variable, a structure or a list. */
export function isPointer(cell: Cell): boolean {
  return (cell & Layout.TagMask) <= Tag.List;
}

export function isCompound(cell: Cell): boolean {
  return ((cell - 1) & Layout.TagMask) < Tag.List;
}

export function isInteger(cell: Cell): boolean {
  return tagOf(cell) === Tag.Small || tagOf(cell) === Tag.Big;
}

export function isNumber(cell: Cell): boolean {
  return isInteger(cell) || tagOf(cell) === Tag.Float;
}

export function isCallable(cell: Cell): boolean {
  return tagOf(cell) === Tag.Atom || isCompound(cell);
}

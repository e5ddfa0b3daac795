import {
  Known,
  Tag,
  instantiationError,
  isCompound,
  isRef,
  payloadOf,
  readList,
  smallInteger,
  tagOf,
  decodeTerm,
  type Cell,
  type Heap,
  type MemoryBudget,
} from '@tabulog/terms';
import { writeTerm } from '@tabulog/syntax';
import { mismatch } from '../arguments.js';

export const BYTES_PER_CHARACTER = 2;
const MAX_CODE = 0x10ffff;

/** The character that a cell is the code of. */
export function characterOfCode(cell: Cell): string | undefined {
  const code = payloadOf(cell);
  return tagOf(cell) === Tag.Small && code >= 0 && code <= MAX_CODE ? String.fromCodePoint(code) : undefined;
}

/** The character that a cell is, if it is an atom of one. */
export function characterOfAtom(heap: Heap, cell: Cell): string | undefined {
  if (tagOf(cell) !== Tag.Atom) return undefined;
  const name = heap.symbols.atomName(cell);
  return name.length === ((name.codePointAt(0) ?? 0) > 0xffff ? 2 : 1) ? name : undefined;
}

/** The text of an atomic term, or of a list of codes or characters. `[]` is the empty text. */
export function textOf(heap: Heap, cell: Cell): string | undefined {
  if (isRef(cell)) throw instantiationError();
  if (tagOf(cell) === Tag.Atom) return cell === Known.Nil ? '' : heap.symbols.atomName(cell);
  if (!isCompound(cell)) return writeTerm(decodeTerm(heap, cell));
  const items: Cell[] = [];
  const end = readList(heap, cell, items);
  if (isRef(end) || items.some(isRef)) throw instantiationError();
  const characters = items.map((item) => characterOfCode(item) ?? characterOfAtom(heap, item));
  return end === Known.Nil && !characters.includes(undefined) ? characters.join('') : undefined;
}

export function expectText(heap: Heap, cell: Cell): string {
  const text = textOf(heap, cell);
  if (text === undefined) throw mismatch(heap, 'text', cell);
  return text;
}

export function codeList(heap: Heap, text: string, tail: Cell = Known.Nil): Cell {
  return listOfCharacters(heap, text, tail, (character) => smallInteger(character.codePointAt(0) as number));
}

export function charList(heap: Heap, text: string, tail: Cell = Known.Nil): Cell {
  return listOfCharacters(heap, text, tail, (character) => heap.symbols.atom(character));
}

function listOfCharacters(heap: Heap, text: string, tail: Cell, cellOf: (character: string) => Cell): Cell {
  heap.reserve(2 * text.length);
  const cells = new Int32Array(text.length);
  let count = 0;
  for (const character of text) cells[count++] = cellOf(character);
  return heap.list(cells.subarray(0, count), tail);
}

/** Throws a resource error, before any is made, if text of this length would pass the memory limit. */
export function requireRoom(budget: MemoryBudget, characters: number): void {
  budget.claim(characters * BYTES_PER_CHARACTER, 'text');
  budget.release(characters * BYTES_PER_CHARACTER);
}

import { writeTerm } from '@tabulog/syntax';
import {
  Known,
  Tag,
  decodeTerm,
  instantiationError,
  isInteger,
  isPointer,
  isRef,
  payloadOf,
  smallInteger,
  tagOf,
  unify,
  type Cell,
  type Heap,
} from '@tabulog/terms';
import { expectList, mismatch } from '../arguments.js';
import { blankList } from '../terms/lists.js';
import { Characters, expectCharacter, expectCode, unitsOf } from './characters.js';

/** How a list spells a text. */
export type Spelling = 'codes' | 'chars';

/** Reads the text of a dereferenced term, or raises the error for one that has none. */
export type TextReader = (heap: Heap, cell: Cell) => string;

const CHUNK_CODES = 4096;
const BYTES_PER_UNIT = 2;

/** The text of an atom or a number. */
export function atomicText(heap: Heap, cell: Cell, type = 'atom'): string {
  if (tagOf(cell) === Tag.Atom) return heap.symbols.atomName(cell);
  if (isPointer(cell)) throw mismatch(heap, type, cell);
  return isInteger(cell) ? String(heap.symbols.integerValue(cell)) : writeTerm(decodeTerm(heap, cell));
}

/** What the string predicates take: an atom, a number, or a list as double quotes give it. So `[]` is empty. */
export function anyText(heap: Heap, cell: Cell): string {
  return cell === Known.Nil || tagOf(cell) === Tag.List ? listText(heap, cell) : atomicText(heap, cell, 'text');
}

/** The text that a proper list spells. Its first element decides between codes and characters. */
export function listText(heap: Heap, list: Cell): string {
  const items = expectList(heap, list);
  if (items.some(isRef)) throw instantiationError();
  const isCodes = items.length > 0 && isInteger(items[0]);
  const codes = items.map((item) => (isCodes ? expectCode(heap, item) : expectCharacter(heap, item)));
  let text = '';
  for (let at = 0; at < codes.length; at += CHUNK_CODES)
    text += String.fromCodePoint(...codes.slice(at, at + CHUNK_CODES));
  return text;
}

export function spell(heap: Heap, text: string, spelling: Spelling): Cell {
  const list = blankList(heap, new Characters(text).length);
  for (let offset = 0, at = payloadOf(list); offset < text.length; at += 2) {
    const code = text.codePointAt(offset) ?? 0;
    heap.cells[at] = spelling === 'codes' ? smallInteger(code) : heap.symbols.atom(String.fromCodePoint(code));
    offset += unitsOf(code);
  }
  return list;
}

/** Binds a variable to the atom for `text`. Anything else must have that text. */
export function unifyText(heap: Heap, cell: Cell, text: string, read: TextReader): boolean {
  cell = heap.deref(cell);
  return isRef(cell) ? unify(heap, cell, heap.symbols.atom(text)) : read(heap, cell) === text;
}

/** Joins texts, unless the result would not fit the memory budget. */
export function joinTexts({ budget }: Heap, parts: readonly string[], separator = ''): string {
  const units = parts.reduce((sum, part) => sum + part.length, 0) + separator.length * Math.max(0, parts.length - 1);
  budget.claim(units * BYTES_PER_UNIT, 'text');
  budget.release(units * BYTES_PER_UNIT);
  return parts.join(separator);
}

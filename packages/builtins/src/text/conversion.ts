import { writeTerm } from '@tabulog/syntax';
import {
  Known,
  Tag,
  decodeTerm,
  instantiationError,
  isInteger,
  isPointer,
  isRef,
  makeCell,
  smallInteger,
  tagOf,
  unify,
  type Cell,
  type Heap,
  type MemoryBudget,
} from '@tabulog/terms';
import { expectList, mismatch } from '../arguments.js';
import { codeOfCharacter, codeOfInteger, expectCharacter, expectCode, unitsOf } from './characters.js';

/** How a list spells a text. */
export type Spelling = 'codes' | 'chars';

/** Reads the text of a dereferenced term, or raises the error for one that has none. */
export type TextReader = (heap: Heap, cell: Cell) => string;

const CHUNK_UNITS = 4096;
export const BYTES_PER_UNIT = 2;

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

/** The text that a proper list of codes or of characters spells. Its first element decides which. */
export function spelledText(heap: Heap, list: Cell): string | undefined {
  const isCodes = tagOf(list) === Tag.List && tagOf(heap.argument(list, 0)) === Tag.Small;
  const units: number[] = [];
  let text = '';
  let rest = list;
  for (; tagOf(rest) === Tag.List; rest = heap.argument(rest, 1)) {
    const item = heap.argument(rest, 0);
    const code = isCodes ? codeOfInteger(item) : codeOfCharacter(heap, item);
    if (code === undefined) return undefined;
    if (unitsOf(code) === 1) units.push(code);
    else units.push(String.fromCodePoint(code).charCodeAt(0), String.fromCodePoint(code).charCodeAt(1));
    if (units.length < CHUNK_UNITS) continue;
    text += String.fromCharCode(...units.splice(0));
    // Only a cyclic list is longer than the heap.
    if (text.length > 2 * heap.top) return undefined;
  }
  return rest === Known.Nil ? text + String.fromCharCode(...units) : undefined;
}

/** Like `spelledText`, with an error that says what is wrong with the list. */
export function listText(heap: Heap, list: Cell): string {
  const text = spelledText(heap, list);
  if (text !== undefined) return text;
  const items = expectList(heap, list);
  if (items.some(isRef)) throw instantiationError();
  for (const item of items) (isInteger(items[0]) ? expectCode : expectCharacter)(heap, item);
  throw mismatch(heap, 'text', list);
}

export function spell(heap: Heap, text: string, spelling: Spelling, tail: Cell = Known.Nil): Cell {
  if (text === '') return tail;
  const first = heap.allocate(2 * text.length);
  const { cells, symbols } = heap;
  let at = first;
  for (let offset = 0; offset < text.length; at += 2) {
    const code = text.codePointAt(offset) as number;
    const start = offset;
    offset += unitsOf(code);
    cells[at] = spelling === 'codes' ? smallInteger(code) : symbols.atom(text.slice(start, offset));
    cells[at + 1] = makeCell(Tag.List, at + 2);
  }
  cells[at - 1] = tail;
  heap.top = at;
  return makeCell(Tag.List, first);
}

/** Binds a variable to the atom for `text`. Anything else must have that text. */
export function unifyText(heap: Heap, cell: Cell, text: string, read: TextReader): boolean {
  cell = heap.deref(cell);
  return isRef(cell) ? unify(heap, cell, heap.symbols.atom(text)) : read(heap, cell) === text;
}

/** Throws a resource error, before any is made, if text of this length would pass the memory limit. */
export function requireRoom(budget: MemoryBudget, units: number): void {
  budget.claim(units * BYTES_PER_UNIT, 'text');
  budget.release(units * BYTES_PER_UNIT);
}

export function joinTexts({ budget }: Heap, parts: readonly string[], separator = ''): string {
  let text = parts.length > 0 ? parts[0] : '';
  // Appending copies nothing yet, so the check comes in time.
  for (let index = 1; index < parts.length; index++) text += separator + parts[index];
  requireRoom(budget, text.length);
  return text;
}

import { instantiationError, isCompound, isRef, readList, type Cell, type Heap } from '@tabulog/terms';
import { mismatch } from '../arguments.js';
import { codeOfCharacter, codeOfInteger } from '../text/characters.js';
import { anyText, spelledText } from '../text/conversion.js';

/** The character that a cell is the code of. */
export function characterOfCode(cell: Cell): string | undefined {
  const code = codeOfInteger(cell);
  return code === undefined ? undefined : String.fromCodePoint(code);
}

/** The character that a cell is, if it is an atom of one. */
export function characterOfAtom(heap: Heap, cell: Cell): string | undefined {
  return codeOfCharacter(heap, cell) === undefined ? undefined : heap.symbols.atomName(cell);
}

/** The text of an atomic term, or of a list of codes or characters. `[]` is the empty text. */
export function textOf(heap: Heap, cell: Cell): string | undefined {
  if (!isCompound(cell)) return anyText(heap, cell);
  const text = spelledText(heap, cell);
  const items: Cell[] = [];
  if (text === undefined && (isRef(readList(heap, cell, items)) || items.some(isRef))) throw instantiationError();
  return text;
}

export function expectText(heap: Heap, cell: Cell): string {
  const text = textOf(heap, cell);
  if (text === undefined) throw mismatch(heap, 'text', cell);
  return text;
}

import { Tag, isInteger, payloadOf, representationError, tagOf, type Cell, type Heap } from '@tabulog/terms';
import { mismatch } from '../arguments.js';

export const MAX_CODE = 0x10ffff;
const MAX_SINGLE_UNIT = 0xffff;
const SURROGATE = /[\ud800-\udfff]/;

/** How many UTF-16 units a character takes. */
export function unitsOf(code: number): number {
  return code > MAX_SINGLE_UNIT ? 2 : 1;
}

/** Surrogates are not characters: two of them side by side would turn into one. */
export function isCharacterCode(code: number): boolean {
  return code >= 0 && code <= MAX_CODE && (code < 0xd800 || code > 0xdfff);
}

/** The code that an integer is, if it is that of a character. */
export function codeOfInteger(cell: Cell): number | undefined {
  return tagOf(cell) === Tag.Small && isCharacterCode(payloadOf(cell)) ? payloadOf(cell) : undefined;
}

/** The code of a one-character atom. */
export function codeOfCharacter(heap: Heap, cell: Cell): number | undefined {
  if (tagOf(cell) !== Tag.Atom) return undefined;
  const name = heap.symbols.atomName(cell);
  const code = name.codePointAt(0);
  return code !== undefined && name.length === unitsOf(code) ? code : undefined;
}

export function expectCharacter(heap: Heap, cell: Cell): number {
  const code = codeOfCharacter(heap, cell);
  if (code === undefined) throw mismatch(heap, 'character', cell);
  return code;
}

export function expectCode(heap: Heap, cell: Cell): number {
  const code = codeOfInteger(cell);
  if (code !== undefined) return code;
  throw isInteger(cell) ? representationError('character_code') : mismatch(heap, 'integer', cell);
}

/** A text addressed by character, where JavaScript counts UTF-16 units. */
export class Characters {
  readonly length: number;
  /** Where each character starts, and then the end. Only for a text in which the two ways of counting differ. */
  private readonly offsets: Int32Array | undefined;

  constructor(readonly text: string) {
    this.length = text.length;
    if (!SURROGATE.test(text)) return;
    this.offsets = new Int32Array(text.length + 1);
    this.length = 0;
    for (let offset = 0; offset < text.length;) {
      offset += unitsOf(text.codePointAt(offset) ?? 0);
      this.offsets[++this.length] = offset;
    }
  }

  slice(start: number, end: number): string {
    return this.text.slice(this.offsetOf(start), this.offsetOf(end));
  }

  /** The position of the first occurrence of `part` at or after `from`, or -1. */
  indexOf(part: string, from: number): number {
    const offset = from > this.length ? -1 : this.text.indexOf(part, this.offsetOf(from));
    if (offset < 0 || !this.offsets) return offset;
    let position = from;
    while (this.offsets[position] < offset) position++;
    return position;
  }

  private offsetOf(position: number): number {
    return this.offsets ? this.offsets[position] : position;
  }
}

import { isRef, readList, unify, type Cell, type Heap } from '@tabulog/terms';
import type { Machine } from '@tabulog/wam';
import { Characters } from './characters.js';
import { anyText, atomicText, unifyText } from './conversion.js';

/**
 * Splits at each separator and strips the padding from each field. Stripping the whole text first, and each field's
 * front before its end is sought, is what makes a run of separators that are also padding count as one.
 */
function splitText(text: string, separators: string, padding: string): string[] {
  const whole = new Characters(text);
  const isAt = (position: number, set: string): boolean => set.includes(whole.slice(position, position + 1));
  const trimmedEnd = (start: number, end: number): number => {
    while (end > start && isAt(end - 1, padding)) end--;
    return end;
  };
  const fields: string[] = [];
  const limit = trimmedEnd(0, whole.length);
  for (let start = 0, end = 0; end < limit || fields.length === 0; start = end + 1) {
    while (start < limit && isAt(start, padding)) start++;
    for (end = start; end < limit && !isAt(end, separators);) end++;
    fields.push(whole.slice(start, trimmedEnd(start, end)));
  }
  return fields;
}

/** Maps character by character, as the character types do, so that the length never changes. */
export function changeCase(text: string, to: 'upper' | 'lower'): string {
  const convert = (part: string): string => (to === 'upper' ? part.toUpperCase() : part.toLowerCase());
  if (!/[^ -~]/.test(text)) return convert(text);
  return text.replace(/./gsu, (character) =>
    convert(character).length === character.length ? convert(character) : character,
  );
}

/** Fields that are given, perhaps in double quotes, are compared as text. */
function unifyFields(heap: Heap, list: Cell, fields: readonly string[]): boolean {
  const given: Cell[] = [];
  const end = readList(heap, list, given);
  if (given.length > fields.length || !given.every((field, at) => unifyText(heap, field, fields[at], anyText)))
    return false;
  return unify(heap, end, heap.list(fields.slice(given.length).map((field) => heap.symbols.atom(field))));
}

/** Case conversion, and SWI-Prolog's string predicates with atoms in the place of strings. */
export function defineStrings({ database, heap }: Machine): void {
  for (const [to, atomName] of [
    ['upper', 'upcase_atom'],
    ['lower', 'downcase_atom'],
  ] as const) {
    database.defineBuiltin(atomName, 2, (atom, result) =>
      unifyText(heap, result, changeCase(atomicText(heap, atom), to), atomicText),
    );
    database.defineBuiltin(`string_${to}`, 2, (text, result) =>
      unifyText(heap, result, changeCase(anyText(heap, text), to), anyText),
    );
  }

  const atomString = (atom: Cell, text: Cell): boolean => {
    if (isRef(atom)) return unifyText(heap, atom, anyText(heap, text), anyText);
    return unifyText(heap, text, anyText(heap, atom), anyText);
  };
  database.defineBuiltin('atom_string', 2, atomString);
  database.defineBuiltin('string_to_atom', 2, (text, atom) => atomString(atom, text));
  database.defineBuiltin('text_to_string', 2, (text, result) => unifyText(heap, result, anyText(heap, text), anyText));

  database.defineBuiltin('split_string', 4, (text, separators, padding, fields) => {
    return unifyFields(heap, fields, splitText(anyText(heap, text), anyText(heap, separators), anyText(heap, padding)));
  });
}

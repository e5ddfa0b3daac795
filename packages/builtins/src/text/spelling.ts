import { parseNumber } from '@tabulog/syntax';
import {
  Known,
  compound,
  encodeTerm,
  instantiationError,
  isNumber,
  isRef,
  isoError,
  readList,
  smallInteger,
  unify,
  type Cell,
  type Heap,
} from '@tabulog/terms';
import type { Machine } from '@tabulog/wam';
import { expectAtom, expectPartialList, mismatch } from '../arguments.js';
import { expectCharacter, expectCode } from './characters.js';
import { anyText, atomicText, listText, spell, spelledText, type Spelling, type TextReader } from './conversion.js';

const SHORT_INTEGER = /^-?[1-9]\d{0,14}$/;

function numberCell(heap: Heap, text: string): Cell | undefined {
  if (SHORT_INTEGER.test(text)) return heap.symbols.integer(Number(text));
  const number = parseNumber(text);
  return number === undefined ? undefined : encodeTerm(heap, number);
}

/** The number that a text spells, with no layout before it. */
function numberOf(heap: Heap, text: string): Cell | undefined {
  return /^[-+\d]/.test(text) ? numberCell(heap, text) : undefined;
}

/** Checks the elements that a partial list has so far, and says whether it spells a whole text. */
function isComplete(heap: Heap, list: Cell, spelling: Spelling): boolean {
  if (isRef(list)) return false;
  const items: Cell[] = [];
  expectPartialList(heap, list);
  if (readList(heap, list, items) === Known.Nil && !items.some(isRef)) return true;
  for (const item of items) if (!isRef(item)) (spelling === 'codes' ? expectCode : expectCharacter)(heap, item);
  return false;
}

function spellAtom(heap: Heap, atom: Cell, list: Cell, spelling: Spelling, read: TextReader): boolean {
  if (isRef(atom)) return unify(heap, atom, heap.symbols.atom(listText(heap, list)));
  const text = read(heap, atom);
  return isComplete(heap, list, spelling)
    ? listText(heap, list) === text
    : unify(heap, list, spell(heap, text, spelling));
}

function spellNumber(heap: Heap, number: Cell, list: Cell, spelling: Spelling): boolean {
  if (!isRef(number) && !isNumber(number)) throw mismatch(heap, 'number', number);
  const text = spelledText(heap, list) ?? (isComplete(heap, list, spelling) ? listText(heap, list) : undefined);
  if (text === undefined) return unify(heap, list, spell(heap, atomicText(heap, number), spelling));
  const value = numberCell(heap, text);
  if (value === undefined) throw isoError(compound('syntax_error', 'illegal_number'));
  return unify(heap, number, value);
}

/** Conversions between atoms, numbers and the lists that spell them. */
export function defineSpelling({ database, heap, symbols }: Machine): void {
  const locked = { locked: true };
  for (const spelling of ['codes', 'chars'] as const) {
    database.defineBuiltin(
      `atom_${spelling}`,
      2,
      (atom, list) => spellAtom(heap, atom, list, spelling, atomicText),
      locked,
    );
    database.defineBuiltin(
      `number_${spelling}`,
      2,
      (number, list) => spellNumber(heap, number, list, spelling),
      locked,
    );
    database.defineBuiltin(`string_${spelling}`, 2, (text, list) => spellAtom(heap, text, list, spelling, anyText));
  }

  const charCode = (character: Cell, code: Cell): boolean => {
    if (isRef(character)) return unify(heap, character, symbols.atom(String.fromCodePoint(expectCode(heap, code))));
    const own = expectCharacter(heap, character);
    return isRef(code) ? unify(heap, code, smallInteger(own)) : expectCode(heap, code) === own;
  };
  database.defineBuiltin('char_code', 2, charCode, locked);

  database.defineBuiltin('name', 2, (atomic, codes) => {
    if (!isRef(atomic)) return unify(heap, codes, spell(heap, atomicText(heap, atomic, 'atomic'), 'codes'));
    const text = listText(heap, codes);
    return unify(heap, atomic, numberOf(heap, text) ?? symbols.atom(text));
  });

  const convertNumber = (text: Cell, number: Cell, read: TextReader): boolean => {
    if (!isRef(text)) {
      const value = numberOf(heap, read(heap, text));
      return value !== undefined && unify(heap, number, value);
    }
    if (isRef(number)) throw instantiationError();
    if (!isNumber(number)) throw mismatch(heap, 'number', number);
    return unify(heap, text, symbols.atom(atomicText(heap, number)));
  };
  database.defineBuiltin('atom_number', 2, (atom, number) => convertNumber(atom, number, expectAtom));
  database.defineBuiltin('number_string', 2, (number, text) =>
    convertNumber(text, number, () => anyText(heap, text).trim()),
  );
}

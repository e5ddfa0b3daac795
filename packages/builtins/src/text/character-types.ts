import { Tag, isInteger, isRef, smallInteger, tagOf, unify, type Cell, type Heap } from '@tabulog/terms';
import type { Label, Machine } from '@tabulog/wam';
import { mismatch } from '../arguments.js';
import { numberedCandidates, outcome } from '../control/candidates.js';
import { MAX_CODE, expectCharacter, expectCode, isCharacterCode } from './characters.js';
import { changeCase } from './strings.js';

/** Regular expressions as text, since V8 builds the Unicode classes of a literal as soon as it parses the file. */
const CLASSES: ReadonlyMap<string, string> = new Map([
  ['alnum', '[\\p{Alphabetic}\\p{Nd}]'],
  ['alpha', '\\p{Alphabetic}'],
  ['csym', '[\\p{Alphabetic}\\p{Nd}_]'],
  ['csymf', '[\\p{Alphabetic}_]'],
  ['ascii', '\\p{ASCII}'],
  ['white', '[ \\t]'],
  ['space', '\\p{White_Space}'],
  ['cntrl', '\\p{Cc}'],
  ['digit', '\\d'],
  ['lower', '\\p{Lowercase}'],
  ['upper', '\\p{Uppercase}'],
  ['punct', '[\\p{P}\\p{S}]'],
  ['graph', '[^\\p{C}\\p{White_Space}]'],
  ['print', '[^\\p{C}\\p{Zl}\\p{Zp}]'],
  ['end_of_line', '[\\n\\r]'],
  ['newline', '\\n'],
  ['period', '[.?!]'],
  ['quote', '[\'"`]'],
  ['prolog_symbol', '[-+*/\\\\^<>=~:.?@#&$]|(?!\\p{ASCII})\\p{S}'],
  ['prolog_var_start', '[\\p{Uppercase}_]'],
  ['prolog_atom_start', '(?!\\p{Uppercase})\\p{Alphabetic}'],
  ['prolog_identifier_continue', '[\\p{Alphabetic}\\p{Nd}_]'],
  ['paren', '[()[\\]{}]'],
]);

const CASE_TYPES: ReadonlySet<string> = new Set(['upper', 'lower', 'to_lower', 'to_upper']);
const MAX_ASCII = 0x7f;

/** `char_type/2` or `code_type/2`. Both take either form of a character, and differ in the form that they give. */
class CharacterTypes {
  /** The classes that have been used, by their atoms. */
  private readonly patterns = new Map<Cell, RegExp>();

  constructor(
    private readonly heap: Heap,
    private readonly givesCodes: boolean,
  ) {}

  cellOf(character: string): Cell {
    return this.givesCodes ? smallInteger(character.codePointAt(0) ?? 0) : this.heap.symbols.atom(character);
  }

  characterOf(cell: Cell): string {
    return String.fromCodePoint(isInteger(cell) ? expectCode(this.heap, cell) : expectCharacter(this.heap, cell));
  }

  /** For a type that is a plain class of characters. */
  patternOf(type: Cell): RegExp | undefined {
    const known = this.patterns.get(type);
    if (known || tagOf(type) !== Tag.Atom) return known;
    const source = CLASSES.get(this.heap.symbols.atomName(type));
    if (source === undefined) return undefined;
    const pattern = new RegExp(source, 'u');
    this.patterns.set(this.heap.symbols.pin(type), pattern);
    return pattern;
  }

  /** The name of a type, which is checked. */
  nameOf(type: Cell): string {
    const { heap } = this;
    const { symbols } = heap;

    if (tagOf(type) === Tag.Atom) {
      const name = symbols.atomName(type);
      if (CLASSES.has(name) || name === 'end_of_file') return name;
    } else if (tagOf(type) === Tag.Structure && heap.arityOf(type) === 1) {
      const name = symbols.atomName(symbols.nameOf(heap.functorOf(type)));
      if (CASE_TYPES.has(name) || name === 'digit' || name === 'xdigit') return name;
    }
    throw mismatch(heap, 'char_type', type);
  }

  has(character: string, type: Cell): boolean {
    const { heap } = this;
    const pattern = this.patternOf(type);
    if (pattern) return pattern.test(character);
    const name = this.nameOf(type);
    if (name === 'end_of_file') return false;
    const argument = heap.argument(type, 0);
    if (CASE_TYPES.has(name)) return this.hasCase(character, name, argument);
    const weight = parseInt(character, name === 'digit' ? 10 : 16);
    return !Number.isNaN(weight) && unify(heap, argument, smallInteger(weight));
  }

  /** The character is the named case of `other`. For `upper/1` and `lower/1` the two must differ. */
  private hasCase(character: string, name: string, other: Cell): boolean {
    const [own, opposite] = name.endsWith('upper') ? (['upper', 'lower'] as const) : (['lower', 'upper'] as const);
    const partner = isRef(other) ? changeCase(character, opposite) : this.characterOf(other);
    if (name === own && partner === character) return false;
    return isRef(other) ? unify(this.heap, other, this.cellOf(partner)) : changeCase(partner, own) === character;
  }
}

function defineCharacterType(machine: Machine, name: string, givesCodes: boolean): void {
  const { database, heap, args } = machine;
  const types = new CharacterTypes(heap, givesCodes);
  const endOfFile = smallInteger(-1);
  const give = (character: string): boolean =>
    types.has(character, heap.deref(args[1])) && unify(heap, args[0], types.cellOf(character));
  const eachCharacter = numberedCandidates(
    machine,
    2,
    (code) => isCharacterCode(code) && give(String.fromCodePoint(code)),
  );

  database.defineControl(name, 2, (): Label => {
    const subject = heap.deref(args[0]);
    const type = heap.deref(args[1]);
    if (!isRef(subject) && subject !== endOfFile) return outcome(machine, types.has(types.characterOf(subject), type));
    const typeName = types.nameOf(type);
    if (subject === endOfFile) return outcome(machine, typeName === 'end_of_file');
    if (typeName === 'end_of_file') return outcome(machine, givesCodes && unify(heap, subject, endOfFile));
    if (tagOf(type) === Tag.Structure && CASE_TYPES.has(typeName) && !isRef(heap.argument(type, 0))) {
      const other = types.characterOf(heap.argument(type, 0));
      return outcome(machine, give(changeCase(other, typeName.endsWith('upper') ? 'upper' : 'lower')));
    }
    return eachCharacter(0, typeName.endsWith('digit') ? MAX_ASCII : MAX_CODE);
  });
}

export function defineCharacterTypes(machine: Machine): void {
  defineCharacterType(machine, 'char_type', false);
  defineCharacterType(machine, 'code_type', true);
}

import {
  Known,
  Tag,
  compound,
  domainError,
  existenceError,
  isInteger,
  isoError,
  readList,
  tagOf,
  type Cell,
  type Heap,
  type PrologError,
} from '@tabulog/terms';
import { mismatch } from '../../arguments.js';
import type { Context } from '../../context.js';
import { unitsOf } from '../../text/characters.js';
import { requireRoom } from '../../text/conversion.js';
import { evaluateNumber } from '../evaluate.js';
import { outputOf } from '../portray.js';
import { CANONICAL, PRINT, WRITE, WRITEQ, readStyle, termText } from '../term-text.js';
import { characterOfCode, expectText } from '../text.js';
import type { Columns } from './columns.js';
import { formatInteger, formatReal, groupDigits, type Notation } from './numbers.js';
import { MAX_CODE } from '../../text/characters.js';

const DEFAULT_PRECISION = 6;
const DEFAULT_RADIX = 8;
const MAX_RADIX = 36;

function formatError(message: string): PrologError {
  return isoError(compound('format', message));
}

/** Carries out the directives of one format. */
export class Formatter {
  private readonly heap: Heap;
  private readonly items: Cell[] = [];
  private used = 0;

  /** Anything but a list counts as a single argument. */
  constructor(
    private readonly context: Context,
    private readonly columns: Columns,
    items: Cell,
  ) {
    this.heap = context.machine.heap;
    if (readList(this.heap, items, this.items) !== Known.Nil) this.items = [items];
  }

  /** False if the goal of a `~@` fails. */
  run(format: string): boolean {
    const { columns } = this;
    let from = 0;
    for (let tilde = format.indexOf('~'); tilde >= 0; tilde = format.indexOf('~', from)) {
      columns.write(format.slice(from, tilde));
      const letterAt = endOfCount(format, tilde + 1);
      from = letterAt + unitsOf(format.codePointAt(letterAt) ?? 0);
      const count = letterAt > tilde + 1 ? this.countOf(format.slice(tilde + 1, letterAt)) : undefined;
      if (!this.perform(format.slice(letterAt, from), count)) return false;
    }
    columns.write(format.slice(from));
    if (this.used < this.items.length) throw formatError('too many arguments');
    return true;
  }

  private countOf(text: string): number | undefined {
    if (text.startsWith('`')) return text.codePointAt(1);
    if (text !== '*') return Number(text);
    const cell = this.next();
    const count = isInteger(cell) ? Number(this.heap.symbols.integerValue(cell)) : -1;
    if (count < 0) throw formatError("no or negative integer for `*' argument");
    return count;
  }

  private perform(letter: string, count: number | undefined): boolean {
    const { columns } = this;
    if (count !== undefined && letter !== 't') requireRoom(this.context.machine.budget, count);
    if (letter === 't') columns.fill(fillCharacter(count));
    else if (letter === '|') columns.stopAt(count);
    else if (letter === '+') columns.stopAfter(count);
    else if (letter === '@') return this.call(this.next());
    else columns.write(this.textFor(letter, count));
    return true;
  }

  private call(goal: Cell): boolean {
    const text = outputOf(this.context, goal);
    this.columns.write(text ?? '');
    return text !== undefined;
  }

  private textFor(letter: string, count: number | undefined): string {
    const { context, heap } = this;
    switch (letter) {
      case 'w':
        return termText(context, this.next(), WRITE);
      case 'q':
        return termText(context, this.next(), WRITEQ);
      case 'p':
        return termText(context, this.next(), PRINT);
      case 'k':
        return termText(context, this.next(), CANONICAL);
      case 'W':
        return termText(context, this.next(), readStyle(heap, this.next()));
      case 'a': {
        const atom = this.next();
        return atom === Known.Nil ? '[]' : expectText(heap, atom);
      }
      case 's':
        return expectText(heap, this.next());
      case 'c':
        return this.nextCharacter().repeat(count ?? 1);
      case 'd':
        return formatInteger(this.nextInteger(), count ?? 0);
      case 'D':
        return formatInteger(this.nextInteger(), count ?? 0, (whole) => groupDigits(whole, 3, ','));
      case 'I':
        return formatInteger(this.nextInteger(), 0, (whole) => groupDigits(whole, Math.max(1, count ?? 3), '_'));
      case 'e':
      case 'f':
      case 'g':
        return this.nextReal(letter, count ?? DEFAULT_PRECISION);
      case 'r':
        return this.nextInRadix(count);
      case 'R':
        return this.nextInRadix(count).toUpperCase();
      case 'n':
        return '\n'.repeat(count ?? 1);
      case 'N':
        return this.columns.column > 0 ? '\n' : '';
      case 'i':
        this.next();
        return '';
      case '~':
        return '~';
      default:
        throw letter === ''
          ? formatError('the format ends within a directive')
          : existenceError('format_character', letter);
    }
  }

  private next(): Cell {
    if (this.used === this.items.length) throw formatError('not enough arguments');
    return this.items[this.used++];
  }

  private nextCharacter(): string {
    const code = this.next();
    const character = characterOfCode(code);
    if (character === undefined) throw mismatch(this.heap, 'character_code', code);
    return character;
  }

  private nextInteger(): number | bigint {
    const cell = evaluateNumber(this.context, this.next());
    if (!isInteger(cell)) throw mismatch(this.heap, 'integer', cell);
    return this.heap.symbols.integerValue(cell);
  }

  private nextReal(notation: Notation, precision: number): string {
    const { symbols } = this.heap;
    const cell = evaluateNumber(this.context, this.next());
    const value = tagOf(cell) === Tag.Float ? symbols.floatValue(cell) : symbols.integerValue(cell);
    return formatReal(value, notation, precision);
  }

  private nextInRadix(radix = DEFAULT_RADIX): string {
    if (radix < 2 || radix > MAX_RADIX) throw domainError('radix', radix);
    return BigInt(this.nextInteger()).toString(radix);
  }
}

/** The count of a directive is digits, a star, or a backquote and any character. */
function endOfCount(format: string, at: number): number {
  if (format[at] === '*') return at + 1;
  if (format[at] === '`') return at + 1 + unitsOf(format.codePointAt(at + 1) ?? 0);
  while (format[at] >= '0' && format[at] <= '9') at++;
  return at;
}

function fillCharacter(code = ' '.charCodeAt(0)): string {
  if (code > MAX_CODE) throw formatError('~t needs a character to fill with');
  return String.fromCodePoint(code);
}

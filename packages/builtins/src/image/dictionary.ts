import { Tag, payloadOf, smallInteger, tagOf, type Cell, type KeepSymbols, type Symbols } from '@tabulog/terms';
import { damaged } from './container.js';
import { WordWriter, type WordReader } from './words.js';

/** A token is a number above three bits for one of these. It is the stored form, and owes nothing to `Tag`. */
export const enum Kind {
  /** The number is the value. */
  Integer,
  /** Numbered within a clause. */
  Variable,
  // For the rest, the number is a place in the dictionary.
  Functor,
  Atom,
  Float,
  /** An integer that a double holds exactly. */
  Wide,
  Huge,
}

export const enum Token {
  KindBits = 3,
  KindMask = 7,
}

/** Stands in for the length of the atom that is spelled `[]` without being the empty list. */
const BRACKETS_TEXT = -1;
const DOUBLE_BYTES = 8;

export function makeToken(kind: Kind, number: number): number {
  return (number << Token.KindBits) | kind;
}

/** Numbers the symbols of an image as they are met. */
export class DictionaryWriter {
  private readonly tokens = new Map<Cell, number>();
  /** By `Kind`. */
  private readonly entries = Array.from({ length: Kind.Huge + 1 }, (): Cell[] => []);

  constructor(private readonly symbols: Symbols) {}

  /** For a constant or a functor. */
  token(cell: Cell): number {
    if (tagOf(cell) === Tag.Small) return makeToken(Kind.Integer, payloadOf(cell));
    let token = this.tokens.get(cell);
    if (token === undefined) {
      const kind = this.kindOf(cell);
      if (kind === Kind.Functor) this.token(this.symbols.nameOf(cell));
      token = makeToken(kind, this.entries[kind].push(cell) - 1);
      this.tokens.set(cell, token);
    }
    return token;
  }

  keepSymbols(keep: KeepSymbols): void {
    for (const cells of this.entries) keep(cells);
  }

  write(): Int32Array {
    const { symbols, entries } = this;
    const out = new WordWriter();
    const texts = (cells: readonly Cell[], spell: (cell: Cell) => string): void => {
      const spelled = cells.map((cell) => (cell === symbols.bracketsText ? undefined : spell(cell)));
      out.push(spelled.length);
      for (const text of spelled) out.push(text?.length ?? BRACKETS_TEXT);
      // JSON can spell half of a surrogate pair, which UTF-8 cannot.
      out.bytes(new TextEncoder().encode(JSON.stringify(spelled.join(''))));
    };
    const doubles = (values: readonly number[]): void => {
      out.bytes(new Uint8Array(Float64Array.from(values).buffer));
    };
    texts(entries[Kind.Atom], (cell) => symbols.atomName(cell));
    doubles(entries[Kind.Float].map((cell) => symbols.floatValue(cell)));
    doubles(entries[Kind.Wide].map((cell) => Number(symbols.integerValue(cell))));
    texts(entries[Kind.Huge], (cell) => symbols.integerValue(cell).toString());
    out.push(entries[Kind.Functor].length);
    for (const functor of entries[Kind.Functor]) {
      out.push(this.token(symbols.nameOf(functor)) >> Token.KindBits);
      out.push(symbols.arityOf(functor));
    }
    return out.words;
  }

  private kindOf(cell: Cell): Kind {
    const tag = tagOf(cell);
    if (tag === Tag.Big) return typeof this.symbols.integerValue(cell) === 'bigint' ? Kind.Huge : Kind.Wide;
    return tag === Tag.Atom ? Kind.Atom : tag === Tag.Float ? Kind.Float : Kind.Functor;
  }
}

/** The symbols of an image, interned in one engine. */
export class Dictionary {
  /** By `Kind`, then by number. */
  private readonly cells: Int32Array[] = Array<Int32Array>(Token.KindMask + 1).fill(new Int32Array(0));

  constructor(input: WordReader, symbols: Symbols) {
    const { cells } = this;
    cells[Kind.Atom] = readAtoms(input, symbols);
    cells[Kind.Float] = readDoubles(input, (value) => symbols.float(value));
    cells[Kind.Wide] = readDoubles(input, (value) => {
      if (!Number.isSafeInteger(value)) throw damaged('an integer has a fraction');
      return symbols.integer(value);
    });
    cells[Kind.Huge] = readHugeIntegers(input, symbols);
    const functors = input.take(2 * input.natural());
    cells[Kind.Functor] = Int32Array.from({ length: functors.length / 2 }, (_, index) => {
      const arity = functors[2 * index + 1];
      if (arity < 0 || arity > input.words.length) throw damaged('an arity is impossible');
      return symbols.functorOfAtom(this.entry(Kind.Atom, functors[2 * index]), arity);
    });
  }

  entry(kind: Kind, number: number): Cell {
    if (number < 0 || number >= this.cells[kind].length) throw damaged('it refers to a symbol that it lacks');
    return this.cells[kind][number];
  }

  /** Whether the token is an integer, or an atom or a number of this dictionary. */
  isConstant(token: number): boolean {
    const kind: Kind = token & Token.KindMask;
    return kind === Kind.Integer || (kind !== Kind.Functor && token >>> Token.KindBits < this.cells[kind].length);
  }

  /** For a constant or a functor that is known to be there. */
  cell(token: number): Cell {
    const kind: Kind = token & Token.KindMask;
    return kind === Kind.Integer ? smallInteger(token >> Token.KindBits) : this.cells[kind][token >> Token.KindBits];
  }

  keepSymbols(keep: KeepSymbols): void {
    for (const cells of this.cells) keep(cells);
  }
}

/** Each text lies between one of the `bounds` and the next. */
function readTexts(input: WordReader): { lengths: Int32Array; bounds: Int32Array; text: string } {
  const lengths = input.take(input.natural());
  const json = new TextDecoder().decode(input.bytes());
  const bounds = new Int32Array(lengths.length + 1);
  let total = 0;
  for (let index = 0; index < lengths.length; index++) bounds[index + 1] = total += Math.max(0, lengths[index]);
  try {
    const text: unknown = JSON.parse(json);
    if (typeof text === 'string' && text.length === total) return { lengths, bounds, text };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  throw damaged('its names cannot be read');
}

function readAtoms(input: WordReader, symbols: Symbols): Int32Array {
  const { lengths, bounds, text } = readTexts(input);
  const cells = symbols.atomsIn(text, bounds);
  const brackets = lengths.indexOf(BRACKETS_TEXT);
  if (brackets >= 0) cells[brackets] = symbols.bracketsText;
  return cells;
}

function readHugeIntegers(input: WordReader, symbols: Symbols): Int32Array {
  const { lengths, bounds, text } = readTexts(input);
  return lengths.map((_, index) => {
    const digits = text.slice(bounds[index], bounds[index + 1]);
    if (!/^-?\d+$/.test(digits)) throw damaged('an integer cannot be read');
    return symbols.integer(BigInt(digits));
  });
}

function readDoubles(input: WordReader, intern: (value: number) => Cell): Int32Array {
  const { buffer, byteOffset, length } = input.bytes();
  const view = new DataView(buffer, byteOffset, length);
  const cells = new Int32Array(Math.floor(length / DOUBLE_BYTES));
  for (let index = 0; index < cells.length; index++) cells[index] = intern(view.getFloat64(index * DOUBLE_BYTES, true));
  return cells;
}

import {
  Tag,
  evaluationError,
  floatTerm,
  payloadOf,
  resourceError,
  tagOf,
  typeError,
  type Cell,
  type MemoryBudget,
  type Symbols,
} from '@tabulog/terms';

/** The kinds are bits, so that `|` tells what a pair of operands has in it. */
export const enum Kind {
  /** An integer that a double holds exactly. */
  Safe = 0,
  Float = 1,
  /** Any other integer. */
  Huge = 2,
}

/** Computes a function of the operands from `at` upwards, and leaves the result at `at`. */
export type Evaluable = (operands: Operands, at: number) => void;

/** Evaluables by `name/arity`. */
export type Evaluables = Readonly<Record<string, Evaluable>>;

/** The largest bigint that JavaScript engines allow. */
const MAX_INTEGER_BITS = 2 ** 30;
/** An integer is stored once in binary and once as the text that it is interned by. */
const BYTES_PER_BIT = 0.6;
const FIRST_CAPACITY = 8;

/** The stack of values under evaluation. They are neither boxed nor interned, so intermediate results are free. */
export class Operands {
  kinds = new Uint8Array(FIRST_CAPACITY);
  /** For a huge integer, the nearest double. */
  values = new Float64Array(FIRST_CAPACITY);
  private readonly huge: bigint[] = [];

  constructor(
    private readonly symbols: Symbols,
    private readonly budget: MemoryBudget,
  ) {}

  /** Makes room for an operand at `at`, which is at most one above the highest so far. */
  reserve(at: number): void {
    if (at < this.kinds.length) return;
    const { kinds, values } = this;
    (this.kinds = new Uint8Array(2 * at)).set(kinds);
    (this.values = new Float64Array(2 * at)).set(values);
  }

  load(at: number, number: Cell): void {
    if (tagOf(number) === Tag.Small) this.setSafe(at, payloadOf(number));
    else if (tagOf(number) === Tag.Float) this.setFloat(at, this.symbols.floatValue(number));
    else this.setInteger(at, this.symbols.integerValue(number));
  }

  cell(at: number): Cell {
    const kind: Kind = this.kinds[at];
    if (kind === Kind.Float) return this.symbols.float(this.values[at]);
    return this.symbols.integer(kind === Kind.Safe ? this.values[at] : this.huge[at]);
  }

  kindOf(at: number): Kind {
    return this.kinds[at];
  }

  /** The kinds of the operand at `at` and the next, together. */
  kindsOfPair(at: number): Kind {
    return this.kinds[at] | this.kinds[at + 1];
  }

  isFloat(at: number): boolean {
    return this.kindOf(at) === Kind.Float;
  }

  setSafe(at: number, value: number): void {
    this.kinds[at] = Kind.Safe;
    // Adding zero turns -0 into 0.
    this.values[at] = value + 0;
  }

  setFloat(at: number, value: number): void {
    this.kinds[at] = Kind.Float;
    this.values[at] = value;
  }

  /** A number must be integral, but need not be safe. */
  setInteger(at: number, value: number | bigint): void {
    const rounded = Number(value);
    this.setSafe(at, rounded);
    if (Math.abs(rounded) <= Number.MAX_SAFE_INTEGER) return;
    this.kinds[at] = Kind.Huge;
    this.huge[at] = BigInt(value);
  }

  /** Sets the result of a float function of `arity` operands. Infinity and NaN may pass through but not arise. */
  setChecked(at: number, arity: number, value: number): void {
    if (!Number.isFinite(value)) {
      const inputs = this.values.subarray(at, at + arity);
      if (Number.isNaN(value) && !inputs.includes(NaN)) throw evaluationError('undefined');
      if (inputs.every(Number.isFinite)) throw evaluationError('float_overflow');
    }
    this.setFloat(at, value);
  }

  move(from: number, to: number): void {
    if (this.kindOf(from) === Kind.Huge) this.huge[to] = this.huge[from];
    this.kinds[to] = this.kinds[from];
    this.values[to] = this.values[from];
  }

  float(at: number): number {
    const value = this.values[at];
    if (this.kindOf(at) === Kind.Huge && !Number.isFinite(value)) throw evaluationError('float_overflow');
    return value;
  }

  bigint(at: number): bigint {
    if (this.isFloat(at)) throw typeError('integer', floatTerm(this.values[at]));
    return this.kindOf(at) === Kind.Huge ? this.huge[at] : BigInt(this.values[at]);
  }

  /** Compares the operand at `at` with the next, exactly: -1, 0, 1, or NaN if they are unordered. */
  compare(at: number): number {
    if (this.kindsOfPair(at) >= Kind.Huge) return this.compareHuge(at);
    const left = this.values[at];
    const right = this.values[at + 1];
    return left < right ? -1 : left > right ? 1 : left === right ? 0 : NaN;
  }

  /** Refuses an integer of this size before time is spent on computing it. */
  requireRoom(bits: number): void {
    if (bits > MAX_INTEGER_BITS) throw resourceError('memory', 'the integer would be too large');
    const bytes = Math.ceil(bits * BYTES_PER_BIT);
    this.budget.claim(bytes, 'digits');
    this.budget.release(bytes);
  }

  private compareHuge(at: number): number {
    const left = this.kindOf(at) === Kind.Huge ? this.huge[at] : this.values[at];
    const right = this.kindOf(at + 1) === Kind.Huge ? this.huge[at + 1] : this.values[at + 1];
    return left < right ? -1 : left > right ? 1 : left >= right ? 0 : NaN;
  }
}

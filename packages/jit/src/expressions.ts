import { Tag, isNumber, payloadOf, tagOf, type Symbols } from '@tabulog/terms';
import type { Operand, Register } from '@tabulog/wam';
import { js, type Js } from './source.js';

/** How to compute a function on unboxed operands. Where `unless` holds, the built-in must decide instead. */
interface Operation {
  readonly value: Js;
  readonly unless?: Js;
}

type Rule = (a: Js, b: Js) => Operation;

/** A 32-bit integer that is shifted no further still fits in the 53 bits of a double. */
const MAX_EXACT_SHIFT = 21;

const isUnsafe = (value: Js): Js => js`!(Math.abs(${value}) <= ${Number.MAX_SAFE_INTEGER})`;
const notInt32 = (a: Js, b: Js): Js => js`(${a} | 0) !== ${a} || (${b} | 0) !== ${b}`;
const badShift = (a: Js, b: Js): Js => js`(${a} | 0) !== ${a} || ${b} < 0 || ${b} > ${MAX_EXACT_SHIFT}`;
const modulo = (a: Js, b: Js): Js => js`${a} >= 0 && ${b} > 0 ? ${a} % ${b} : (${a} % ${b} + ${b}) % ${b}`;

/** Functions whose result is a float if any operand is. */
const GENERIC: ReadonlyMap<string, Rule> = new Map<string, Rule>([
  ['+/2', (a, b) => ({ value: js`${a} + ${b}` })],
  ['-/2', (a, b) => ({ value: js`${a} - ${b}` })],
  ['*/2', (a, b) => ({ value: js`${a} * ${b}` })],
  ['-/1', (a) => ({ value: js`-1 * ${a}` })],
  ['abs/1', (a) => ({ value: js`Math.abs(${a})` })],
]);

/** Functions computed here on integers only. */
const INTEGRAL: ReadonlyMap<string, Rule> = new Map<string, Rule>([
  ['min/2', (a, b) => ({ value: js`${a} < ${b} ? ${a} : ${b}` })],
  ['max/2', (a, b) => ({ value: js`${a} > ${b} ? ${a} : ${b}` })],
  ['///2', (a, b) => ({ value: js`(${a} - ${a} % ${b}) / ${b}`, unless: js`${b} === 0` })],
  ['rem/2', (a, b) => ({ value: js`${a} % ${b}`, unless: js`${b} === 0` })],
  ['mod/2', (a, b) => ({ value: modulo(a, b), unless: js`${b} === 0 || ${isUnsafe(js`2 * ${b}`)}` })],
  ['/\\/2', (a, b) => ({ value: js`${a} & ${b}`, unless: notInt32(a, b) })],
  ['\\//2', (a, b) => ({ value: js`${a} | ${b}`, unless: notInt32(a, b) })],
  ['xor/2', (a, b) => ({ value: js`${a} ^ ${b}`, unless: notInt32(a, b) })],
  ['>>/2', (a, b) => ({ value: js`${a} >> ${b}`, unless: badShift(a, b) })],
  ['<</2', (a, b) => ({ value: js`${a} * (1 << ${b})`, unless: badShift(a, b) })],
]);

/** Functions whose result is always a float. A result that is not finite is left to the built-in to complain of. */
const REAL: ReadonlyMap<string, Rule> = new Map<string, Rule>([
  ['float/1', (a) => ({ value: a })],
  ...['sqrt', 'sin', 'cos', 'atan', 'exp', 'log'].map((name): [string, Rule] => [
    `${name}/1`,
    (a) => ({ value: js`Math.${name}(${a})` }),
  ]),
]);

/** A number in a JavaScript variable, with an expression that says whether it is a float. */
export interface Unboxed {
  readonly value: Js;
  readonly isFloat: Js;
}

/** Generates the unboxed evaluation of arithmetic expressions. Whatever it cannot do exactly, it gives up on. */
export class ExpressionWriter {
  readonly lines: Js[] = [];
  private temporaries = 0;
  /** Whether any value so far may be far outside the small integers, so that even a sum must be checked. */
  private mayBeLarge = false;

  constructor(
    private readonly symbols: Symbols,
    /** `small` takes every register to hold a small integer. `mixed` allows floats and integers up to 2^53. */
    private readonly mode: 'small' | 'mixed',
    private readonly load: (register: Register) => Unboxed,
    private readonly giveUp: Js,
  ) {}

  /** Nothing if the term cannot be evaluated in this mode. */
  write(term: Operand): Unboxed | undefined {
    if (term.kind === 'register') return this.load(term.register);
    if (term.kind === 'constant') return this.constant(term.cell);
    const operands = term.args.map((argument) => this.write(argument)).filter((operand) => operand !== undefined);
    if (operands.length < term.args.length) return undefined;
    const name = `${this.symbols.atomName(this.symbols.nameOf(term.functor))}/${String(operands.length)}`;
    const [a, b = ''] = operands.map(({ value }) => value);
    const anyFloat = js`(${operands.map(({ isFloat }) => isFloat).join(' || ')})`;
    const integral = INTEGRAL.get(name);
    if (integral) {
      if (this.mode === 'mixed') this.unless(anyFloat);
      return this.apply(integral(a, b), 'false', false);
    }
    const generic = GENERIC.get(name);
    if (generic) return this.apply(generic(a, b), anyFloat, this.mode === 'mixed' || name === '*/2' || this.mayBeLarge);
    if (this.mode === 'small') return undefined;
    if (name === '//2') return this.apply({ value: js`${a} / ${b}`, unless: js`!${anyFloat}` }, 'true', true);
    const real = REAL.get(name);
    return real && this.apply(real(a, b), 'true', true);
  }

  private constant(cell: number): Unboxed | undefined {
    if (tagOf(cell) === Tag.Small) return { value: js`${payloadOf(cell)}`, isFloat: 'false' };
    if (!isNumber(cell)) return undefined;
    const isFloat = tagOf(cell) === Tag.Float;
    const value = isFloat ? this.symbols.floatValue(cell) : this.symbols.integerValue(cell);
    if (typeof value === 'bigint' || !Number.isFinite(value) || Object.is(value, -0)) return undefined;
    this.mayBeLarge = true;
    return isFloat && this.mode === 'small' ? undefined : { value: js`(${value})`, isFloat: String(isFloat) };
  }

  private apply({ value, unless }: Operation, isFloat: Js, mayOverflow: boolean): Unboxed {
    const result = js`value${this.temporaries++}`;
    if (unless !== undefined) this.unless(unless);
    this.lines.push(js`let ${result} = ${value};`);
    this.mayBeLarge ||= mayOverflow || unless !== undefined;
    if (this.mode === 'small') {
      if (mayOverflow) this.unless(isUnsafe(result));
      return { value: result, isFloat: 'false' };
    }
    // Adding zero turns the -0 that an integer operation may give into 0.
    this.lines.push(js`const ${result}IsFloat = ${isFloat};`, js`if (!${result}IsFloat) ${result} += 0;`);
    this.unless(js`${result}IsFloat ? !Number.isFinite(${result}) : ${isUnsafe(result)}`);
    return { value: result, isFloat: js`${result}IsFloat` };
  }

  private unless(condition: Js): void {
    this.lines.push(js`if (${condition}) ${this.giveUp}`);
  }
}

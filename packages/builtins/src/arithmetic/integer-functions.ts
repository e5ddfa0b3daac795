import { domainError, evaluationError, integerTerm } from '@tabulog/terms';
import { bitLength, gcd, magnitude, modularPower, modulo } from './bigints.js';
import { Kind, type Evaluable, type Evaluables, type Operands } from './operands.js';

const WORD = 2 ** 32;
const SAFE_BITS = 53;

type OnSafe = (left: number, right: number) => number;
type OnHuge = (left: bigint, right: bigint, operands: Operands) => bigint;

/** Tries `onSafe` first, whose result must be exact or else not a safe integer. */
function binary(onSafe: OnSafe, onHuge: OnHuge): Evaluable {
  return (operands, at) => {
    const result = operands.kindsOfPair(at) === Kind.Safe ? onSafe(operands.values[at], operands.values[at + 1]) : NaN;
    if (Number.isSafeInteger(result)) operands.setSafe(at, result);
    else operands.setInteger(at, onHuge(operands.bigint(at), operands.bigint(at + 1), operands));
  };
}

/** `onSafe` must give NaN for the divisor 0. */
function division(onSafe: OnSafe, onHuge: OnHuge): Evaluable {
  return binary(onSafe, (dividend, divisor, operands) => {
    if (divisor === 0n) throw evaluationError('zero_divisor');
    return onHuge(dividend, divisor, operands);
  });
}

function bitwise(onWords: OnSafe, onHuge: OnHuge): Evaluable {
  const onSafe: OnSafe = (left, right) =>
    onWords(Math.floor(left / WORD), Math.floor(right / WORD)) * WORD + (onWords(left, right) >>> 0);
  return binary(onSafe, onHuge);
}

/** The `%` of doubles is several times slower than that of words. */
function safeRemainder(dividend: number, divisor: number): number {
  const areWords = (dividend | 0) === dividend && (divisor | 0) === divisor;
  return areWords ? (dividend | 0) % (divisor | 0) : dividend % divisor;
}

function safeModulo(dividend: number, divisor: number): number {
  const remainder = safeRemainder(dividend, divisor);
  return remainder * divisor < 0 ? remainder + divisor : remainder;
}

function safeQuotient(dividend: number, divisor: number): number {
  return (dividend - safeRemainder(dividend, divisor)) / divisor;
}

function safeFlooredQuotient(dividend: number, divisor: number): number {
  return safeQuotient(dividend, divisor) - (safeRemainder(dividend, divisor) * divisor < 0 ? 1 : 0);
}

function safeGcd(left: number, right: number): number {
  while (right !== 0) {
    const remainder = safeRemainder(left, right);
    left = right;
    right = remainder;
  }
  return Math.abs(left);
}

const POWERS_OF_TWO: readonly number[] = Array.from({ length: SAFE_BITS + 1 }, (_, bits) => Number(1n << BigInt(bits)));

function safeShift(value: number, left: number): number {
  if (Math.abs(left) > SAFE_BITS) return NaN;
  return left >= 0 ? value * POWERS_OF_TWO[left] : Math.floor(value / POWERS_OF_TWO[-left]);
}

function hugeShift(value: bigint, left: bigint, operands: Operands): bigint {
  if (value !== 0n && left > 0n) operands.requireRoom(Number(left));
  return value << left;
}

export function atLeast(least: 0n | 1n, value: bigint): bigint {
  if (value < least) throw domainError(least === 0n ? 'not_less_than_zero' : 'not_less_than_one', integerTerm(value));
  return value;
}

function bitCount(least: 0n | 1n, count: (value: bigint) => number): Evaluable {
  return (operands, at) => {
    operands.setSafe(at, count(atLeast(least, operands.bigint(at))));
  };
}

/** The functions of integers alone. */
export const INTEGER_FUNCTIONS: Evaluables = {
  '///2': division(safeQuotient, (dividend, divisor) => dividend / divisor),
  'rem/2': division(safeRemainder, (dividend, divisor) => dividend % divisor),
  'mod/2': division(safeModulo, modulo),
  'div/2': division(safeFlooredQuotient, (dividend, divisor) => (dividend - modulo(dividend, divisor)) / divisor),
  'gcd/2': binary(safeGcd, gcd),
  'lcm/2': binary(
    (left, right) => Math.abs((left / safeGcd(left, right)) * right),
    (left, right) => (left === 0n ? 0n : magnitude((left / gcd(left, right)) * right)),
  ),
  '<</2': binary(safeShift, hugeShift),
  '>>/2': binary(
    (value, right) => safeShift(value, -right),
    (value, right, operands) => hugeShift(value, -right, operands),
  ),
  '/\\/2': bitwise(
    (left, right) => left & right,
    (left, right) => left & right,
  ),
  '\\//2': bitwise(
    (left, right) => left | right,
    (left, right) => left | right,
  ),
  'xor/2': bitwise(
    (left, right) => left ^ right,
    (left, right) => left ^ right,
  ),
  '\\/1': (operands, at) => {
    operands.setInteger(at, operands.kindOf(at) === Kind.Safe ? -1 - operands.values[at] : ~operands.bigint(at));
  },
  'msb/1': bitCount(1n, (value) => bitLength(value) - 1),
  'lsb/1': bitCount(1n, (value) => bitLength(value & -value) - 1),
  'popcount/1': bitCount(0n, (value) => value.toString(2).replaceAll('0', '').length),
  'getbit/2': (operands, at) => {
    operands.setInteger(at, (atLeast(0n, operands.bigint(at)) >> atLeast(0n, operands.bigint(at + 1))) & 1n);
  },
  'powm/3': (operands, at) => {
    const base = atLeast(0n, operands.bigint(at));
    const exponent = atLeast(0n, operands.bigint(at + 1));
    operands.setInteger(at, modularPower(base, exponent, atLeast(1n, operands.bigint(at + 2))));
  },
};

import { evaluationError } from '@tabulog/terms';
import { binaryLogarithm, magnitude, ratio } from './bigints.js';
import { floatPower } from './float-power.js';
import { Kind, type Evaluable, type Evaluables, type Operands } from './operands.js';

// The four operations are spelled out one by one, since a shared body would box its doubles.

function isSafeResult(kinds: Kind, result: number): boolean {
  return kinds === Kind.Safe && Math.abs(result) <= Number.MAX_SAFE_INTEGER;
}

function hasFloat(kinds: Kind): boolean {
  return (kinds & Kind.Float) !== 0;
}

function add(operands: Operands, at: number): void {
  const kinds = operands.kindsOfPair(at);
  const sum = operands.values[at] + operands.values[at + 1];
  if (isSafeResult(kinds, sum)) operands.setSafe(at, sum);
  else if (hasFloat(kinds)) operands.setChecked(at, 2, operands.float(at) + operands.float(at + 1));
  else operands.setInteger(at, operands.bigint(at) + operands.bigint(at + 1));
}

function subtract(operands: Operands, at: number): void {
  const kinds = operands.kindsOfPair(at);
  const difference = operands.values[at] - operands.values[at + 1];
  if (isSafeResult(kinds, difference)) operands.setSafe(at, difference);
  else if (hasFloat(kinds)) operands.setChecked(at, 2, operands.float(at) - operands.float(at + 1));
  else operands.setInteger(at, operands.bigint(at) - operands.bigint(at + 1));
}

function multiply(operands: Operands, at: number): void {
  const kinds = operands.kindsOfPair(at);
  const product = operands.values[at] * operands.values[at + 1];
  if (isSafeResult(kinds, product)) operands.setSafe(at, product);
  else if (hasFloat(kinds)) operands.setChecked(at, 2, operands.float(at) * operands.float(at + 1));
  else operands.setInteger(at, operands.bigint(at) * operands.bigint(at + 1));
}

function divide(operands: Operands, at: number): void {
  const kinds = operands.kindsOfPair(at);
  const dividend = operands.values[at];
  const divisor = operands.values[at + 1];
  if (divisor === 0) throw evaluationError(dividend === 0 && hasFloat(kinds) ? 'undefined' : 'zero_divisor');
  if (kinds === Kind.Huge) divideHuge(operands, at);
  else if (kinds === Kind.Safe && dividend % divisor === 0) operands.setSafe(at, dividend / divisor);
  else operands.setChecked(at, 2, operands.float(at) / operands.float(at + 1));
}

function divideHuge(operands: Operands, at: number): void {
  const dividend = operands.bigint(at);
  const divisor = operands.bigint(at + 1);
  if (dividend % divisor === 0n) operands.setInteger(at, dividend / divisor);
  else operands.setChecked(at, 0, ratio(dividend, divisor));
}

function power(operands: Operands, at: number): void {
  const base = operands.values[at];
  const exponent = operands.values[at + 1];
  if (base === 0 && exponent < 0) throw evaluationError('zero_divisor');
  if (hasFloat(operands.kindsOfPair(at)) || (exponent < 0 && Math.abs(base) !== 1)) {
    operands.setChecked(at, 2, floatPower(operands.float(at), operands.float(at + 1)));
  } else if (Math.abs(base) <= 1 || exponent === 0) {
    const isEven = operands.bigint(at + 1) % 2n === 0n;
    operands.setSafe(at, exponent === 0 ? 1 : isEven ? base * base : base);
  } else {
    integerPower(operands, at);
  }
}

/** For a base beyond ±1 and a positive exponent. */
function integerPower(operands: Operands, at: number): void {
  const base = operands.values[at];
  let result = 1;
  // Repeated multiplication is exact while the result is safe, which `**` does not promise.
  for (let left = operands.values[at + 1]; left > 0 && Number.isSafeInteger(result); left--) result *= base;
  if (Number.isSafeInteger(result)) {
    operands.setSafe(at, result);
    return;
  }
  operands.requireRoom(binaryLogarithm(magnitude(operands.bigint(at))) * operands.values[at + 1]);
  operands.setInteger(at, operands.bigint(at) ** operands.bigint(at + 1));
}

function negate(operands: Operands, at: number): void {
  if (operands.isFloat(at)) operands.setFloat(at, -operands.values[at]);
  else if (operands.kindOf(at) === Kind.Safe) operands.setSafe(at, -operands.values[at]);
  else operands.setInteger(at, -operands.bigint(at));
}

function isNegative(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

/** `max/2` for the direction 1, and `min/2` for -1. Of an equal float and integer, both prefer the float. */
function extreme(direction: number): Evaluable {
  return (operands, at) => {
    const order = operands.compare(at) * direction;
    const right = operands.values[at + 1];
    const winsTie =
      order === 0 && operands.isFloat(at + 1) && (!operands.isFloat(at) || isNegative(right) === direction < 0);
    if (order < 0 || winsTie || Number.isNaN(right)) operands.move(at + 1, at);
  };
}

function rounding(round: (value: number) => number): Evaluable {
  return (operands, at) => {
    if (!operands.isFloat(at)) return;
    if (!Number.isFinite(operands.values[at])) throw evaluationError('undefined');
    operands.setInteger(at, round(operands.values[at]));
  };
}

const nearest = rounding((value) => Math.sign(value) * Math.round(Math.abs(value)));

/** The functions that take both integers and floats, and keep them apart. */
export const MIXED_FUNCTIONS: Evaluables = {
  '+/2': add,
  '-/2': subtract,
  '*/2': multiply,
  '//2': divide,
  '**/2': power,
  '^/2': power,
  '-/1': negate,
  '+/1': () => undefined,
  'eval/1': () => undefined,
  'max/2': extreme(1),
  'min/2': extreme(-1),
  'abs/1': (operands, at) => {
    if (isNegative(operands.values[at])) negate(operands, at);
  },
  'sign/1': (operands, at) => {
    if (operands.isFloat(at)) operands.setFloat(at, Math.sign(operands.values[at]));
    else operands.setSafe(at, Math.sign(operands.values[at]));
  },
  'copysign/2': (operands, at) => {
    const size = Math.abs(operands.float(at));
    operands.setFloat(at, isNegative(operands.values[at + 1]) ? -size : size);
  },
  'truncate/1': rounding(Math.trunc),
  'trunc/1': rounding(Math.trunc),
  'floor/1': rounding(Math.floor),
  'ceiling/1': rounding(Math.ceil),
  'round/1': nearest,
  'integer/1': nearest,
  'float_integer_part/1': (operands, at) => {
    if (operands.isFloat(at)) operands.setFloat(at, Math.trunc(operands.values[at]));
  },
  'float_fractional_part/1': (operands, at) => {
    if (operands.isFloat(at)) operands.setChecked(at, 1, operands.values[at] % 1);
    else operands.setSafe(at, 0);
  },
};

import { evaluationError } from '@tabulog/terms';
import { binaryLogarithm } from './bigints.js';
import type { Evaluable, Evaluables, Operands } from './operands.js';

function unary(compute: (value: number) => number): Evaluable {
  return (operands, at) => {
    operands.setChecked(at, 1, compute(operands.float(at)));
  };
}

function constant(value: number): Evaluable {
  return (operands, at) => {
    operands.setFloat(at, value);
  };
}

/** The logarithm of an operand, which may be an integer too large for a double. */
function logarithmOf(operands: Operands, at: number, log: (value: number) => number): number {
  const value = operands.values[at];
  if (value <= 0) throw evaluationError('undefined');
  return value < Infinity || operands.isFloat(at) ? log(value) : binaryLogarithm(operands.bigint(at)) * log(2);
}

function logarithm(log: (value: number) => number): Evaluable {
  return (operands, at) => {
    operands.setFloat(at, logarithmOf(operands, at, log));
  };
}

function angle(operands: Operands, at: number): void {
  const y = operands.float(at);
  const x = operands.float(at + 1);
  if (y === 0 && x === 0) throw evaluationError('undefined');
  operands.setFloat(at, Math.atan2(y, x));
}

/** The bits of doubles of one sign are in the order of their sizes. */
function nextToward(operands: Operands, at: number): void {
  const from = operands.float(at);
  const direction = Math.sign(operands.float(at + 1) - from);
  const double = Float64Array.of(from);
  if (direction) new BigInt64Array(double.buffer)[0] += BigInt(direction * Math.sign(from));
  operands.setChecked(at, 2, from === 0 ? direction * Number.MIN_VALUE : double[0]);
}

/** The functions whose result is always a float. */
export const FLOAT_FUNCTIONS: Evaluables = {
  'float/1': (operands, at) => {
    operands.setFloat(at, operands.float(at));
  },
  'sqrt/1': (operands, at) => {
    operands.setChecked(at, 1, Math.sqrt(operands.float(at)));
  },
  'nexttoward/2': nextToward,
  'exp/1': unary(Math.exp),
  'log/1': logarithm(Math.log),
  'log2/1': logarithm(Math.log2),
  'log10/1': logarithm(Math.log10),
  'log/2': (operands, at) => {
    const scale = logarithmOf(operands, at, Math.log);
    if (scale === 0) throw evaluationError('zero_divisor');
    operands.setChecked(at, 2, logarithmOf(operands, at + 1, Math.log) / scale);
  },
  'sin/1': unary(Math.sin),
  'cos/1': unary(Math.cos),
  'tan/1': unary(Math.tan),
  'cot/1': unary((value) => (value === 0 ? NaN : 1 / Math.tan(value))),
  'asin/1': unary(Math.asin),
  'acos/1': unary(Math.acos),
  'atan/1': unary(Math.atan),
  'acot/1': unary((value) => Math.atan(1 / value)),
  'atan/2': angle,
  'atan2/2': angle,
  'sinh/1': unary(Math.sinh),
  'cosh/1': unary(Math.cosh),
  'tanh/1': unary(Math.tanh),
  'asinh/1': unary(Math.asinh),
  'acosh/1': unary(Math.acosh),
  'atanh/1': unary(Math.atanh),
  'pi/0': constant(Math.PI),
  'e/0': constant(Math.E),
  'inf/0': constant(Infinity),
  'infinite/0': constant(Infinity),
  'nan/0': constant(NaN),
  'epsilon/0': constant(Number.EPSILON),
};

/** More bits than a double has, with room for rounding. */
const WORKING_BITS = 64;

export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** The number of binary digits in the magnitude. */
export function bitLength(value: bigint): number {
  const digits = magnitude(value).toString(16);
  return 4 * (digits.length - 1) + 32 - Math.clz32(parseInt(digits[0], 16));
}

export function gcd(left: bigint, right: bigint): bigint {
  while (right !== 0n) [left, right] = [right, left % right];
  return magnitude(left);
}

/** The remainder that has the sign of the divisor. */
export function modulo(dividend: bigint, divisor: bigint): bigint {
  const remainder = dividend % divisor;
  return remainder !== 0n && remainder < 0n !== divisor < 0n ? remainder + divisor : remainder;
}

/** The double nearest to a quotient, even if neither integer fits a double. */
export function ratio(dividend: bigint, divisor: bigint): number {
  const scale = WORKING_BITS + bitLength(divisor) - bitLength(dividend);
  const top = magnitude(dividend) << BigInt(Math.max(scale, 0));
  const bottom = magnitude(divisor) << BigInt(Math.max(-scale, 0));
  // The lowest bit records a remainder, so that an inexact quotient is never rounded as a tie.
  const quotient = Number((top / bottom) | (top % bottom === 0n ? 0n : 1n));
  const half = scale >> 1;
  return (dividend < 0n === divisor < 0n ? quotient : -quotient) * 2 ** -half * 2 ** (half - scale);
}

/** For a positive integer of any size. */
export function binaryLogarithm(value: bigint): number {
  const dropped = Math.max(0, bitLength(value) - WORKING_BITS);
  return Math.log2(Number(value >> BigInt(dropped))) + dropped;
}

export function modularPower(base: bigint, exponent: bigint, modulus: bigint): bigint {
  let result = 1n % modulus;
  for (const bit of exponent.toString(2)) result = (result * result * (bit === '1' ? base : 1n)) % modulus;
  return result;
}

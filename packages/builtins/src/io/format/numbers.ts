/** The exact size of a number, as a numerator over a denominator. */
type Ratio = readonly [numerator: bigint, denominator: bigint];

export type Notation = 'e' | 'f' | 'g';

/** From here on `toFixed` writes an exponent. */
const TO_FIXED_LIMIT = 1e21;
const TO_FIXED_DECIMALS = 100;

/** Puts `separator` between groups of digits, counted from the right. */
export function groupDigits(digits: string, size: number, separator: string): string {
  const first = digits.length % size || size;
  const groups = [digits.slice(0, first)];
  for (let at = first; at < digits.length; at += size) groups.push(digits.slice(at, at + size));
  return groups.join(separator);
}

/** An integer with a decimal point before its last `decimals` digits. */
export function formatInteger(
  value: number | bigint,
  decimals: number,
  group = (whole: string): string => whole,
): string {
  return (value < 0 ? '-' : '') + withPoint(String(value < 0 ? -value : value), decimals, group);
}

/** As C's `printf` writes it, but with every digit of a float or a large integer exact. */
export function formatReal(value: number | bigint, notation: Notation, precision: number): string {
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  if (typeof value === 'number' && !Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : `${sign}inf`;
  const size = value < 0 ? -value : value;
  if (notation === 'f' && typeof size === 'number' && suitsToFixed(size, precision))
    return sign + Math.abs(size).toFixed(precision);
  const ratio = ratioOf(size);
  if (notation === 'f') return sign + fixed(ratio, precision);
  return sign + (notation === 'e' ? scientific(ratio, precision) : general(ratio, Math.max(1, precision)));
}

/** `toFixed` is exact within its range, but rounds a tie upwards. Only a short binary fraction can be one. */
function suitsToFixed(size: number, decimals: number): boolean {
  return size < TO_FIXED_LIMIT && decimals <= TO_FIXED_DECIMALS && (size * 2 ** (decimals + 1)) % 2 !== 1;
}

function ratioOf(value: number | bigint): Ratio {
  let doublings = 0;
  if (typeof value === 'number') for (; !Number.isInteger(value); doublings++) value *= 2;
  return [BigInt(value), 1n << BigInt(doublings)];
}

/** The digits of the ratio times a power of ten, rounded to the nearest integer and from halfway to the even one. */
function scaledDigits([numerator, denominator]: Ratio, power: number): string {
  const scale = 10n ** BigInt(Math.abs(power));
  if (power >= 0) numerator *= scale;
  else denominator *= scale;
  const quotient = numerator / denominator;
  const excess = 2n * (numerator % denominator) - denominator;
  return String(excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient);
}

/** A binary fraction ends after as many decimal places as it has bits, so the rest need no arithmetic. */
function paddedDigits(ratio: Ratio, power: number): string {
  const exact = Math.min(power, ratio[1].toString(2).length);
  return scaledDigits(ratio, exact) + '0'.repeat(power - exact);
}

function withPoint(digits: string, decimals: number, group = (whole: string): string => whole): string {
  if (decimals === 0) return group(digits);
  const padded = digits.padStart(decimals + 1, '0');
  return `${group(padded.slice(0, -decimals))}.${padded.slice(-decimals)}`;
}

function fixed(ratio: Ratio, decimals: number): string {
  return withPoint(paddedDigits(ratio, decimals), decimals);
}

/** The first `count` digits, rounded, and the power of ten of the first. */
function leadingDigits(ratio: Ratio, count: number): [digits: string, exponent: number] {
  const [numerator, denominator] = ratio;
  if (numerator === 0n) return ['0'.repeat(count), 0];
  let exponent = String(numerator).length - String(denominator).length;
  const power = 10n ** BigInt(Math.abs(exponent));
  if (exponent >= 0 ? numerator < denominator * power : numerator * power < denominator) exponent--;
  const digits = paddedDigits(ratio, count - 1 - exponent);
  // Rounding up a row of nines gives one digit more.
  return digits.length > count ? [digits.slice(0, count), exponent + 1] : [digits, exponent];
}

function scientific(ratio: Ratio, decimals: number): string {
  const [digits, exponent] = leadingDigits(ratio, decimals + 1);
  return withPoint(digits, decimals) + exponentText(exponent);
}

function general(ratio: Ratio, count: number): string {
  const [digits, exponent] = leadingDigits(ratio, count);
  if (exponent >= -4 && exponent < count) return trimZeros(withPoint(digits, count - 1 - exponent));
  return trimZeros(withPoint(digits, count - 1)) + exponentText(exponent);
}

function trimZeros(text: string): string {
  if (!text.includes('.')) return text;
  let end = text.length;
  while (text[end - 1] === '0') end--;
  return text.slice(0, text[end - 1] === '.' ? end - 1 : end);
}

function exponentText(exponent: number): string {
  return `e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

import { Float, floatTerm, integerTerm } from '@tabulog/terms';
import { Char, END_OF_TEXT, codeAt, digitValue, isDigit, widthOf } from '../characters.js';
import { skipLayout, type Cursor } from './cursor.js';
import { scanEscape } from './quoted.js';
import { Fault } from './syntax-error.js';

/** So many digits make a safe integer in any radix up to 36. */
const SAFE_DIGITS = 10;

export type NumberTerm = number | bigint | Float;

const MAX_RADIX = 36;

/** The number that a text spells, after any layout and with an optional sign, as `number_codes/2` reads it. */
export function parseNumber(text: string): number | bigint | Float | undefined {
  const cursor: Cursor = { text, source: text, offset: 0 };
  try {
    skipLayout(cursor);
    const sign = codeAt(text, cursor.offset);
    if (sign === Char.Minus || sign === Char.Plus) cursor.offset++;
    if (!isDigit(codeAt(text, cursor.offset))) return undefined;
    const magnitude = scanNumber(cursor);
    if (cursor.offset < text.length) return undefined;
    return sign === Char.Minus ? negate(magnitude) : magnitude;
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

export function negate(number: NumberTerm): NumberTerm {
  if (number instanceof Float) return new Float(-number.value);
  // The integers have no negative zero.
  return number === 0 ? 0 : -number;
}

/** Scans the unsigned number that starts with the digit at the cursor. */
export function scanNumber(cursor: Cursor): NumberTerm {
  const { text, offset: start } = cursor;
  const integer = scanInteger(cursor, 10);
  const end = cursor.offset;
  const next = codeAt(text, end);
  if (next === Char.Dot || next === Char.LowerE || next === Char.UpperE) return scanFloat(cursor, start) ?? integer;

  let radix = 0;
  if (integer === 0 && end === start + 1) {
    if (next === Char.Quote) return scanCharacterCode(cursor);
    radix = next === Char.LowerX ? 16 : next === Char.LowerO ? 8 : next === Char.LowerB ? 2 : 0;
  } else if (next === Char.Quote && integer <= MAX_RADIX) {
    radix = Number(integer);
  }
  if (radix < 2 || digitValue(codeAt(text, end + 1)) >= radix) return integer;
  cursor.offset++;
  return scanInteger(cursor, radix);
}

/** Single underscores may group the digits. */
function scanInteger(cursor: Cursor, radix: number): number | bigint {
  const { text, offset: start } = cursor;
  let value = 0;
  let at = start;
  for (; ; at++) {
    const code = codeAt(text, at);
    const digit = digitValue(code);
    if (digit < radix) value = value * radix + digit;
    else if (code !== Char.Underscore || digitValue(codeAt(text, at + 1)) >= radix) break;
  }
  cursor.offset = at;
  if (value <= Number.MAX_SAFE_INTEGER) return value;
  return integerTerm(bigInteger(text.slice(start, at).replaceAll('_', ''), radix));
}

/** Halves the digits, since taking them one by one would be quadratic. */
function bigInteger(digits: string, radix: number): bigint {
  if (radix === 10) return BigInt(digits);
  if (digits.length <= SAFE_DIGITS) return BigInt(parseInt(digits, radix));
  const half = digits.length >> 1;
  const high = bigInteger(digits.slice(0, -half), radix);
  return high * BigInt(radix) ** BigInt(half) + bigInteger(digits.slice(-half), radix);
}

/** Scans the fraction and the exponent that follow an integer, if either does. */
function scanFloat(cursor: Cursor, start: number): number | Float | undefined {
  const { text } = cursor;
  let end = cursor.offset;
  if (codeAt(text, end) === Char.Dot && isDigit(codeAt(text, end + 1))) {
    end = endOfDigits(text, end + 1);
    if (text.startsWith('1.0Inf', start) || text.startsWith('1.5NaN', start)) {
      cursor.offset = end + 'Inf'.length;
      return text.startsWith('Inf', end) ? Infinity : NaN;
    }
  }
  const marker = codeAt(text, end);
  if (marker === Char.LowerE || marker === Char.UpperE) {
    const sign = codeAt(text, end + 1);
    const exponent = sign === Char.Plus || sign === Char.Minus ? end + 2 : end + 1;
    if (isDigit(codeAt(text, exponent))) end = endOfDigits(text, exponent);
  }
  if (end === cursor.offset) return undefined;
  cursor.offset = end;
  const spelling = text.slice(start, end);
  const value = Number(spelling.includes('_') ? spelling.replaceAll('_', '') : spelling);
  if (value === Infinity) throw new Fault('float_overflow', start);
  return floatTerm(value);
}

function endOfDigits(text: string, offset: number): number {
  while (isDigit(codeAt(text, offset))) offset++;
  return offset;
}

/** Scans from the quote of `0'c`. */
function scanCharacterCode(cursor: Cursor): number {
  const { source } = cursor;
  const start = cursor.offset - 1;
  const code = codeAt(source, ++cursor.offset);
  if (code === Char.Backslash) {
    const escaped = scanEscape(cursor);
    if (escaped instanceof Fault) throw escaped;
    if (escaped === '') throw new Fault('illegal_number', start);
    return codeAt(escaped, 0);
  }
  if (code === END_OF_TEXT || code === Char.Newline || code === Char.Return) {
    throw new Fault('illegal_number', start, code === END_OF_TEXT);
  }
  cursor.offset += widthOf(code);
  // ISO doubles a quote here, and much program text does not.
  if (code === Char.Quote && codeAt(source, cursor.offset) === Char.Quote) cursor.offset++;
  return code;
}

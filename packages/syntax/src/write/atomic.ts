import { Float } from '@tabulog/terms';
import { codeAt, needsQuotes } from '../characters.js';

const ESCAPES: Readonly<Record<string, string | undefined>> = {
  '\x07': '\\a',
  '\b': '\\b',
  '\f': '\\f',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '\v': '\\v',
  ' ': ' ',
  '\\': '\\\\',
  "'": "\\'",
};

/** An atom as it must be spelled to be read back. */
export function quoteAtom(name: string): string {
  return needsQuotes(name) ? `'${name.replace(/['\\\p{C}\p{Z}]/gu, escape)}'` : name;
}

function escape(character: string): string {
  return ESCAPES[character] ?? `\\x${codeAt(character, 0).toString(16).toUpperCase()}\\`;
}

export function formatNumber(number: number | bigint | Float): string {
  if (number instanceof Float) return formatFloat(number.value);
  return typeof number === 'bigint' || Number.isSafeInteger(number) ? String(number) : formatFloat(number);
}

/** The fewest digits that read back as the same float, with an exponent if it is tiny, or whole and large. */
function formatFloat(value: number): string {
  if (Number.isNaN(value)) return '1.5NaN';
  if (value < 0 || Object.is(value, -0)) return `-${formatFloat(-value)}`;
  if (value === Infinity) return '1.0Inf';
  const isPlain = Number.isInteger(value) ? value < 1e15 : value >= 1e-4;
  const digits = isPlain ? String(value) : value.toExponential();
  return digits.includes('.') ? digits : digits.replace(/e|$/, '.0$&');
}

/** The name of `'$VAR'(index)`: A to Z, then A1 to Z1, and so on. */
export function letterName(index: number | bigint): string {
  const round = BigInt(index) / 26n;
  return 'ABCDEFGHIJKLMNOPQRSTUVWXYZ'[Number(BigInt(index) % 26n)] + (round > 0n ? String(round) : '');
}

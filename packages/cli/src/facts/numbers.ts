import { floatTerm, integerTerm } from '@tabulog/terms';
import type { Term } from 'tabulog';

/** Only the spelling that the integer itself prints as, so that 007, +44 and -0 keep theirs. */
const INTEGER = /^(?:0|-?[1-9]\d*)$/;
/** An exponent needs a sign or a fraction with it, since 12e34 is more often a hash than a float. */
const FLOAT = /^-?(?:0|[1-9]\d*)(?:\.\d+(?:[eE][-+]?\d+)?|[eE][-+]\d+)$/;
const SAFE_DIGITS = 15;

const enum Code {
  Minus = 0x2d,
  Nine = 0x39,
}

/** The number that a field spells, or else the field itself. */
export function fieldToTerm(field: string): Term {
  const first = field.charCodeAt(0);
  if (!(first >= Code.Minus && first <= Code.Nine)) return field;
  if (INTEGER.test(field)) return field.length <= SAFE_DIGITS ? Number(field) : integerTerm(BigInt(field));
  return FLOAT.test(field) && isInRange(field) ? floatTerm(Number(field)) : field;
}

/** The same where a comma comes before the fraction. A full stop then belongs to no number. */
export function decimalCommaFieldToTerm(field: string): Term {
  const term = field.includes('.') ? field : fieldToTerm(field.replace(',', '.'));
  return typeof term === 'string' ? field : term;
}

function isInRange(float: string): boolean {
  const value = Number(float);
  return Number.isFinite(value) && (value !== 0 || /^[-0.]+(?:e|$)/i.test(float));
}

import { Char, CharClass, END_OF_TEXT, classOf, codeAt, digitValue } from '../characters.js';
import type { Cursor } from './cursor.js';
import { Fault } from './syntax-error.js';

const SIMPLE_ESCAPES: Readonly<Record<string, string | undefined>> = {
  a: '\x07',
  b: '\b',
  e: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  s: ' ',
  t: '\t',
  v: '\v',
  '\\': '\\',
  "'": "'",
  '"': '"',
  '`': '`',
  '\n': '',
};

/** Scans the text between the quote at the cursor and its partner. */
export function scanQuoted(cursor: Cursor): string {
  const { source, offset: opening } = cursor;
  const quote = cursor.text.charCodeAt(opening);
  let content = '';
  let spansLines = false;
  /** Held back until the closing quote, so that reading can go on from there. */
  let badEscape: Fault | undefined;
  let plainFrom = opening + 1;
  for (let at = plainFrom; at < source.length;) {
    const code = source.charCodeAt(at);
    if (code === Char.Backslash) {
      cursor.offset = at;
      const escaped = scanEscape(cursor);
      if (typeof escaped === 'string') content += source.slice(plainFrom, at) + escaped;
      else badEscape ??= escaped;
      at = plainFrom = cursor.offset;
    } else if (code !== quote) {
      spansLines ||= code === Char.Newline;
      at++;
    } else if (codeAt(source, at + 1) === quote) {
      content += source.slice(plainFrom, at + 1);
      at = plainFrom = at + 2;
    } else {
      if (spansLines && !canFollowQuote(source, at + 1)) throw missingQuote(cursor, opening, false);
      cursor.offset = at + 1;
      if (badEscape) throw badEscape;
      return content + source.slice(plainFrom, at);
    }
  }
  throw missingQuote(cursor, opening, true);
}

/** Quoted text may span lines, but if a word comes right after it, its last quote was meant to open something. */
function canFollowQuote(source: string, offset: number): boolean {
  const code = codeAt(source, offset);
  return code === END_OF_TEXT || classOf(code) === CharClass.Layout || ',)]}|.;'.includes(source[offset]);
}

/** Goes on from just after the quote, which keeps the clauses that it would have swallowed. */
function missingQuote(cursor: Cursor, opening: number, incomplete: boolean): Fault {
  cursor.offset = opening + 1;
  return new Fault('missing_quote', opening, incomplete);
}

/** Scans from a backslash, and gives the character meant, or the empty string where a line is continued. */
export function scanEscape(cursor: Cursor): string | Fault {
  const { source, offset: backslash } = cursor;
  const letter = source.charAt(backslash + 1);
  cursor.offset = Math.min(backslash + 2, source.length);
  switch (letter) {
    case '\r':
      if (codeAt(source, cursor.offset) === Char.Newline) cursor.offset++;
      return '';
    case 'c':
      while (classOf(codeAt(source, cursor.offset)) === CharClass.Layout) cursor.offset++;
      return '';
    case 'x':
      return scanCode(cursor, backslash, 16);
    case 'u':
      return scanCode(cursor, backslash, 16, 4);
    case 'U':
      return scanCode(cursor, backslash, 16, 8);
    default:
      if (letter < '0' || letter > '7') return SIMPLE_ESCAPES[letter] ?? new Fault('undefined_char_escape', backslash);
      cursor.offset--;
      return scanCode(cursor, backslash, 8);
  }
}

/** Without a fixed `length`, the digits end at a backslash, which may be left out. */
function scanCode(cursor: Cursor, backslash: number, radix: number, length?: number): string | Fault {
  const { source } = cursor;
  let code = 0;
  let digits = 0;
  for (; digits !== length; digits++, cursor.offset++) {
    const digit = digitValue(codeAt(source, cursor.offset));
    if (digit >= radix) break;
    code = code * radix + digit;
  }
  if (digits < (length ?? 1)) return new Fault('undefined_char_escape', backslash);
  if (length === undefined && codeAt(source, cursor.offset) === Char.Backslash) cursor.offset++;
  return code > Char.Last ? new Fault('illegal_character_code', backslash) : String.fromCodePoint(code);
}

/** The characters that the grammar singles out. */
export const enum Char {
  Newline = 10,
  Return = 13,
  Space = 32,
  DoubleQuote = 34,
  Percent = 37,
  Quote = 39,
  OpenParen = 40,
  CloseParen = 41,
  Star = 42,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  Nine = 57,
  UpperE = 69,
  OpenBracket = 91,
  Backslash = 92,
  CloseBracket = 93,
  Underscore = 95,
  LowerA = 97,
  LowerB = 98,
  LowerE = 101,
  LowerO = 111,
  LowerX = 120,
  LowerZ = 122,
  OpenBrace = 123,
  CloseBrace = 125,
  Delete = 127,
  ByteOrderMark = 0xfeff,
  /** The last code point that takes one UTF-16 unit. */
  LastNarrow = 0xffff,
  Last = 0x10ffff,
}

/** The first four classes can continue a word. */
export const enum CharClass {
  /** Starts an atom: a small letter, or one of a script without case. */
  Lower,
  /** Starts a variable. */
  Upper,
  Digit,
  /** Continues a word but cannot start one, like a combining accent. */
  Mark,
  Symbol,
  /** An atom by itself. */
  Solo,
  Punctuation,
  Quote,
  Layout,
  Illegal,
}

function unicodeClass(code: number): CharClass {
  const character = String.fromCodePoint(code);
  if (/[\p{Lu}\p{Lt}]/u.test(character)) return CharClass.Upper;
  if (/[\p{L}\p{Nl}]/u.test(character)) return CharClass.Lower;
  if (/[\p{M}\p{N}\p{Pc}]/u.test(character)) return CharClass.Mark;
  if (/[\p{S}\p{P}]/u.test(character)) return CharClass.Symbol;
  return /[\s\u0085]/.test(character) ? CharClass.Layout : CharClass.Illegal;
}

function asciiClass(code: number): CharClass {
  const character = String.fromCharCode(code);
  if (character >= 'a' && character <= 'z') return CharClass.Lower;
  if ((character >= 'A' && character <= 'Z') || character === '_') return CharClass.Upper;
  if (isDigit(code)) return CharClass.Digit;
  if ('#$&*+-./:<=>?@\\^~'.includes(character)) return CharClass.Symbol;
  if ('!;'.includes(character)) return CharClass.Solo;
  if ('()[]{},|%'.includes(character)) return CharClass.Punctuation;
  if ('\'"`'.includes(character)) return CharClass.Quote;
  return ' \t\n\v\f\r'.includes(character) ? CharClass.Layout : CharClass.Illegal;
}

const ASCII_CLASSES: readonly CharClass[] = Array.from({ length: Char.Delete + 1 }, (_, code) => asciiClass(code));

/** What `codeAt` gives beyond the text. */
export const END_OF_TEXT = -1;

/** The code point at an offset. */
export function codeAt(text: string, offset: number): number {
  if (offset >= text.length) return END_OF_TEXT;
  const unit = text.charCodeAt(offset);
  return unit <= Char.Delete ? unit : (text.codePointAt(offset) as number);
}

/** How many UTF-16 units a code point takes. */
export function widthOf(code: number): number {
  return code > Char.LastNarrow ? 2 : 1;
}

export function classOf(code: number): CharClass {
  if (code > Char.Delete) return unicodeClass(code);
  return code === END_OF_TEXT ? CharClass.Illegal : ASCII_CLASSES[code];
}

export function isDigit(code: number): boolean {
  return code >= Char.Zero && code <= Char.Nine;
}

export function isAlphanumeric(code: number): boolean {
  return classOf(code) <= CharClass.Mark;
}

export function isSymbol(code: number): boolean {
  return classOf(code) === CharClass.Symbol;
}

/** The value of a digit in bases up to 36, or infinity for any other character. */
export function digitValue(code: number): number {
  if (isDigit(code)) return code - Char.Zero;
  const lower = code | Char.Space;
  return lower >= Char.LowerA && lower <= Char.LowerZ ? lower - Char.LowerA + 10 : Infinity;
}

/** Where the run of letters, digits and underscores that starts at `offset` ends. */
export function endOfWord(text: string, offset: number): number {
  for (let code = codeAt(text, offset); isAlphanumeric(code); code = codeAt(text, offset)) offset += widthOf(code);
  return offset;
}

export function endOfSymbols(text: string, offset: number): number {
  for (let code = codeAt(text, offset); isSymbol(code); code = codeAt(text, offset)) offset += widthOf(code);
  return offset;
}

/** Whether an atom would read as something else without quotes. */
export function needsQuotes(name: string): boolean {
  switch (classOf(codeAt(name, 0))) {
    case CharClass.Lower:
      return endOfWord(name, 0) < name.length;
    case CharClass.Symbol:
      return endOfSymbols(name, 0) < name.length || name === '.' || name.startsWith('/*');
    case CharClass.Solo:
      return name.length > 1;
    default:
      return name !== '{}';
  }
}

import { Char, CharClass, END_OF_TEXT, classOf, codeAt, endOfSymbols, endOfWord, widthOf } from '../characters.js';
import { skipLayout, type Cursor } from './cursor.js';
import { scanNumber, type NumberTerm } from './numbers.js';
import { scanQuoted } from './quoted.js';
import { Fault } from './syntax-error.js';

/** The tokens up to `OpenBrace` can start a term. */
export const enum Token {
  Name,
  Variable,
  Number,
  DoubleQuoted,
  BackQuoted,
  OpenParen,
  OpenBracket,
  OpenBrace,
  CloseParen,
  CloseBracket,
  CloseBrace,
  Comma,
  Bar,
  FullStop,
  EndOfText,
  /** Before the first token, and after one that could not be scanned. */
  None,
}

export function startsTerm(token: Token): boolean {
  return token <= Token.OpenBrace;
}

/** Cuts a text into tokens. The current token lies in the fields, so that scanning allocates only names. */
export class Scanner implements Cursor {
  text: string;
  token = Token.None;
  /** Where the token starts. It ends at `offset`. */
  start = 0;
  /** Where the token before it ended. */
  previousEnd = 0;
  /** The text of a name, a variable or a quoted token. */
  name = '';
  number: NumberTerm = 0;

  constructor(
    readonly source: string,
    public offset: number,
  ) {
    this.text = source;
  }

  /** The character right after the token. */
  get following(): number {
    return codeAt(this.text, this.offset);
  }

  /** Whether the token is a parenthesis with no layout before it, which opens arguments. */
  get opensArguments(): boolean {
    return this.token === Token.OpenParen && this.start === this.previousEnd;
  }

  get isQuoted(): boolean {
    return codeAt(this.text, this.start) === Char.Quote;
  }

  advance(): Token {
    this.previousEnd = this.offset;
    this.token = Token.None;
    skipLayout(this);
    this.start = this.offset;
    return (this.token = this.scan());
  }

  /** A scanner that goes on from this token and leaves this one where it is. */
  fork(): Scanner {
    const fork = new Scanner(this.source, this.offset);
    fork.text = this.text;
    return fork;
  }

  /** The fault for meeting the end of the text. It points at the last token, not at the blank lines after it. */
  endedEarly(): Fault {
    return new Fault('end_of_file', this.previousEnd, true);
  }

  /** Moves to the end of the clause, past any more faults. */
  skipClause(): void {
    while (this.token !== Token.FullStop && this.token !== Token.EndOfText) {
      try {
        this.advance();
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
      }
    }
  }

  private scan(): Token {
    const { text, start } = this;
    const code = codeAt(text, start);
    switch (classOf(code)) {
      case CharClass.Lower:
        return this.take(endOfWord(text, start), Token.Name);
      case CharClass.Upper:
        return this.take(endOfWord(text, start), Token.Variable);
      case CharClass.Digit:
        this.number = scanNumber(this);
        return Token.Number;
      case CharClass.Punctuation:
        this.offset++;
        return punctuation(code);
      case CharClass.Symbol:
        if (code !== Char.Dot || !endsClause(codeAt(text, start + 1))) {
          return this.take(endOfSymbols(text, start), Token.Name);
        }
        this.offset++;
        return Token.FullStop;
      case CharClass.Solo:
        return this.take(start + 1, Token.Name);
      case CharClass.Quote:
        this.name = scanQuoted(this);
        return code === Char.Quote ? Token.Name : code === Char.DoubleQuote ? Token.DoubleQuoted : Token.BackQuoted;
      default:
        if (code === END_OF_TEXT) return Token.EndOfText;
        this.offset += widthOf(code);
        throw new Fault('illegal_character', start);
    }
  }

  private take(end: number, token: Token): Token {
    this.name = this.text.slice(this.start, end);
    this.offset = end;
    return token;
  }
}

function endsClause(afterDot: number): boolean {
  return afterDot === END_OF_TEXT || afterDot === Char.Percent || classOf(afterDot) === CharClass.Layout;
}

function punctuation(code: number): Token {
  switch (code) {
    case Char.OpenParen:
      return Token.OpenParen;
    case Char.CloseParen:
      return Token.CloseParen;
    case Char.Comma:
      return Token.Comma;
    case Char.OpenBracket:
      return Token.OpenBracket;
    case Char.CloseBracket:
      return Token.CloseBracket;
    case Char.OpenBrace:
      return Token.OpenBrace;
    case Char.CloseBrace:
      return Token.CloseBrace;
    default:
      return Token.Bar;
  }
}

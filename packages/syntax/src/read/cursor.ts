import { Char, CharClass, classOf, codeAt } from '../characters.js';
import { Fault } from './syntax-error.js';

/** A place in a text. The functions that scan a token leave it beyond that token, even when they throw. */
export interface Cursor {
  /** The text after character conversion. */
  readonly text: string;
  /** The text as written, offset for offset. Quoted characters come from here. */
  readonly source: string;
  offset: number;
}

/** Moves past white space and comments. */
export function skipLayout(cursor: Cursor): void {
  const { text } = cursor;
  let { offset } = cursor;
  for (;;) {
    const code = codeAt(text, offset);
    if (classOf(code) === CharClass.Layout) {
      offset++;
    } else if (code === Char.Percent) {
      offset = endOfLine(text, offset);
    } else if (code === Char.Slash && codeAt(text, offset + 1) === Char.Star) {
      const close = text.indexOf('*/', offset + 2);
      if (close < 0) {
        cursor.offset = text.length;
        throw new Fault('end_of_file_in_block_comment', offset, true);
      }
      offset = close + 2;
    } else {
      cursor.offset = offset;
      return;
    }
  }
}

export function endOfLine(text: string, offset: number): number {
  const newline = text.indexOf('\n', offset);
  return newline < 0 ? text.length : newline;
}

import type { Term } from 'tabulog';
import { FileError } from '../messages.js';
import type { FactSource } from './source.js';

/** A file of facts that is being read, whatever its format. */
export class FactFile {
  /** How many characters of the text have been read. */
  offset = 0;
  /** The number of columns, once it is known. */
  arity: number | undefined = undefined;
  /** With `\n` for every kind of line break. */
  readonly text: string;

  constructor(
    readonly source: FactSource,
    /** What messages call the file. */
    private readonly name: string,
    text: string,
    private readonly tell: (message: string) => void,
  ) {
    // DOS programs end a file with Ctrl-Z.
    this.text = (text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/\r\n?/g, '\n');
  }

  error(line: number, message: string): FileError {
    return new FileError(this.place(line), message);
  }

  warn(line: number, message: string): void {
    this.tell(`${this.place(line)}: warning: ${message}`);
  }

  /** The option that gives this file a hint, for a message to suggest. */
  withHint(hint: string): string {
    const { name, columns } = this.source;
    return columns ? `--facts '${name}(${columns.join()}):${hint}=...'` : `--facts ${name}:${hint}=...`;
  }

  /** The end of the first whole line that reaches `length` characters past the offset. */
  endOfPiece(length: number): number {
    return this.text.indexOf('\n', this.offset + length) + 1 || this.text.length;
  }

  private place(line: number): string {
    return `${this.name}:${String(line)}`;
  }
}

/** A file is read a piece at a time, so that its rows never all exist as JavaScript objects at once. */
export const PIECE_LENGTH = 1 << 16;

export type Batches = Iterable<Term[][]>;

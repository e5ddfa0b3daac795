import { PrologSyntaxError, Reader, type ReadClause, type ReadOptions } from '@tabulog/syntax';
import type { Compound } from '@tabulog/terms';
import { Stream, type StreamTraits } from './stream.js';
import { unitsOf } from '../text/characters.js';

export const END_OF_FILE = -1;

/** Where an input stream's text comes from. A binary stream reads one character for each byte. */
export interface Source {
  /** What is there from the start: for a file, all of it. */
  readonly text: string;
  /** The next piece, or `undefined` at the end. */
  readonly more?: (() => string | undefined) | undefined;
  readonly close?: () => void;
}

export class InputStream extends Stream {
  /** Whether the end of the stream has been read, and not only reached. */
  isPastEnd = false;
  private text: string;
  private offset = 0;
  private isExhausted = false;
  /** What has been read and dropped from the front of `text`. */
  private droppedUnits = 0;
  private droppedLines = 0;
  private droppedColumns = 0;
  /** The line breaks before a position, and where the last of them ends. */
  private counted = { position: 0, lines: 0, lineStart: 0 };
  private reader: Reader | undefined = undefined;
  private readonly readOptions: ReadOptions;

  constructor(
    private readonly source: Source,
    traits: StreamTraits,
  ) {
    super(traits);
    this.text = source.text;
    this.readOptions = { file: traits.fileName ?? 'user_input' };
  }

  get position(): number {
    return this.droppedUnits + this.offset;
  }

  get line(): number {
    this.countLines();
    return this.counted.lines + 1;
  }

  get column(): number {
    this.countLines();
    return this.position - this.counted.lineStart;
  }

  /** Never waits for input, so a stream that may yet get more is not at its end. */
  get endOfStream(): 'not' | 'at' | 'past' {
    if (this.isPastEnd) return 'past';
    return this.offset < this.text.length || (this.source.more && !this.isExhausted) ? 'not' : 'at';
  }

  /** False if there is no such position. */
  seek(position: number): boolean {
    if (position < 0 || position > this.text.length) return false;
    this.offset = position;
    this.isPastEnd = false;
    return true;
  }

  /** Gives a source that has ended, such as a terminal, another chance. */
  reset(): void {
    this.isPastEnd = this.isExhausted = false;
  }

  peek(): number {
    while (this.offset >= this.text.length) if (this.fill() === undefined) return END_OF_FILE;
    return this.text.codePointAt(this.offset) as number;
  }

  get(): number {
    const code = this.peek();
    if (code === END_OF_FILE) this.isPastEnd = true;
    else this.offset += unitsOf(code);
    return code;
  }

  /** The next line without its line break, or `undefined` at the end. */
  readLine(): string | undefined {
    let end = this.text.indexOf('\n', this.offset);
    if (end < 0) {
      this.fillThrough('\n');
      end = this.text.indexOf('\n', this.offset);
    }
    const { text, offset } = this;
    this.offset = end < 0 ? text.length : end + 1;
    if (end >= 0) return text.slice(offset, end > offset && text[end - 1] === '\r' ? end - 1 : end);
    this.isPastEnd = offset === text.length;
    return this.isPastEnd ? undefined : text.slice(offset);
  }

  /** The next clause, or `undefined` at the end. A syntax error leaves the stream after the faulty clause. */
  readClause(options: ReadOptions): ReadClause | undefined {
    Object.assign(this.readOptions, options);
    for (;;) {
      const reader = (this.reader ??= new Reader(this.text, this.readOptions));
      reader.offset = this.offset;
      const outcome = tryToRead(reader);
      // Until something follows it, even a full stop may turn out to be part of a token.
      if (reader.offset >= this.text.length && this.fillThrough(this.text.endsWith('.') ? '' : '.')) continue;
      this.offset = reader.offset;
      if (outcome instanceof PrologSyntaxError) throw this.relocate(outcome);
      this.isPastEnd = outcome === undefined;
      return outcome;
    }
  }

  close(): void {
    this.source.close?.();
  }

  /** Takes pieces until one holds `wanted`. Says whether it got any. */
  private fillThrough(wanted: string): boolean {
    let piece = this.fill();
    if (piece === undefined) return false;
    while (piece !== undefined && !piece.includes(wanted)) piece = this.fill();
    return true;
  }

  private fill(): string | undefined {
    const piece = this.isExhausted ? undefined : this.source.more?.();
    this.isExhausted = piece === undefined;
    if (piece === undefined) return undefined;
    if (this.offset > 0) this.dropWhatWasRead();
    this.text += piece;
    this.reader = undefined;
    return piece;
  }

  private countLines(): void {
    if (this.counted.position > this.position) this.counted = { position: 0, lines: 0, lineStart: 0 };
    const { counted } = this;
    while (counted.position < this.position) {
      if (this.text[counted.position++ - this.droppedUnits] !== '\n') continue;
      counted.lines++;
      counted.lineStart = counted.position;
    }
  }

  private dropWhatWasRead(): void {
    const { text, offset } = this;
    this.droppedLines = this.line - 1;
    this.droppedColumns = this.column;
    this.droppedUnits += offset;
    this.text = text.slice(offset);
    this.offset = 0;
  }

  /** Counts the place of an error from the start of the stream. */
  private relocate(error: PrologSyntaxError): PrologSyntaxError {
    if (this.droppedUnits === 0) return error;
    const { file, line, column } = error.position;
    const margin = line === 1 ? this.droppedColumns : 0;
    const [formal, place] = (error.term as Compound).args as Compound[];
    const offset = this.droppedUnits + (place.args[3] as number);
    const fault = { problem: formal.args[0], offset, incomplete: error.incomplete };
    return new PrologSyntaxError(
      fault as ConstructorParameters<typeof PrologSyntaxError>[0],
      { file, line: line + this.droppedLines, column: column + margin },
      ' '.repeat(margin) + error.sourceLine,
    );
  }
}

function tryToRead(reader: Reader): ReadClause | PrologSyntaxError | undefined {
  try {
    return reader.read();
  } catch (error) {
    if (error instanceof PrologSyntaxError) return error;
    throw error;
  }
}

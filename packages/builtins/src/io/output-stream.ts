import { Stream, type StreamTraits } from './stream.js';

const TAB_WIDTH = 8;

const enum Code {
  Backspace = 0x08,
  Tab = 0x09,
  Newline = 0x0a,
  Return = 0x0d,
  FirstPrintable = 0x20,
  SurrogateMask = 0xfc00,
  LowSurrogate = 0xdc00,
}

/** Where an output stream's text goes. A binary stream writes one character for each byte. */
export interface Sink {
  write(text: string): void;
  flush?(): void;
  close?(): void;
}

export class OutputStream extends Stream {
  line = 1;
  column = 0;
  private written = 0;

  constructor(
    readonly sink: Sink,
    traits: StreamTraits = { mode: 'append', type: 'text' },
  ) {
    super(traits);
  }

  get position(): number {
    return this.written;
  }

  write(text: string): void {
    if (text === '') return;
    this.sink.write(text);
    this.written += text.length;
    let lineStart = 0;
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', lineStart)) {
      this.line++;
      lineStart = at + 1;
    }
    this.column = columnAfter(lineStart > 0 ? 0 : this.column, text.slice(lineStart));
  }

  flush(): void {
    this.sink.flush?.();
  }

  close(): void {
    this.sink.close?.();
  }
}

export function columnAfter(column: number, text: string): number {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= Code.FirstPrintable) column += (code & Code.SurrogateMask) === Code.LowSurrogate ? 0 : 1;
    else if (code === Code.Newline || code === Code.Return) column = 0;
    else if (code === Code.Tab) column += TAB_WIDTH - (column % TAB_WIDTH);
    else column = code === Code.Backspace ? Math.max(0, column - 1) : column + 1;
  }
  return column;
}

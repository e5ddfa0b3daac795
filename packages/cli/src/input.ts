import type { Stdio } from './stdio.js';

/** Standard input, which the top level and the running program take turns to read. */
export class Input {
  private readonly decoder = new TextDecoder();
  private unread = '';

  /** `beforeRead` is called again and again while nothing comes, and may throw to end the wait. */
  constructor(
    private readonly stdio: Stdio,
    private readonly beforeRead: () => void,
  ) {}

  /** The next line with its line break, or `undefined` at the end. */
  line(): string | undefined {
    let line = '';
    while (!this.unread.includes('\n')) {
      const bytes = this.read();
      line += this.unread;
      this.unread = this.decoder.decode(bytes, { stream: bytes !== undefined });
      if (!bytes) break;
    }
    const end = this.unread.indexOf('\n') + 1 || this.unread.length;
    line += this.unread.slice(0, end);
    this.unread = this.unread.slice(end);
    return line === '' ? undefined : line;
  }

  /** For a terminal in raw mode: the next key, or `undefined` at the end. */
  character(): string | undefined {
    while (this.unread === '') {
      const bytes = this.read();
      if (!bytes) return undefined;
      this.unread = this.decoder.decode(bytes, { stream: true });
    }
    const character = this.unread[0];
    this.unread = this.unread.slice(1);
    return character;
  }

  /** Forgets what has come but has not been asked for. */
  discard(): void {
    this.unread = '';
  }

  /** All that has not yet been read. */
  bytes(): Uint8Array {
    const pieces: Uint8Array[] = [Buffer.from(this.unread)];
    this.unread = '';
    for (let bytes = this.read(); bytes; bytes = this.read()) pieces.push(bytes);
    return Buffer.concat(pieces);
  }

  private read(): Uint8Array | undefined {
    this.beforeRead();
    return this.stdio.read();
  }
}

import { Halt } from 'tabulog';
import { now } from './clock.js';
import { Status } from './status.js';
import type { Channel, Stdio } from './stdio.js';

const BUFFER_CHARACTERS = 1 << 16;
/** So many writes in one period go straight out. More than that is a flood, which is worth buffering. */
const DIRECT_WRITES = 64;
const PERIOD_MILLISECONDS = 50;
const ERASE_LINE = '\r\x1b[K';

/** Standard output and standard error behind one buffer, so that they keep their order. */
export class Output {
  /** Why standard output could not be written, unless its reader merely left. */
  fault: Error | undefined = undefined;
  private channel: Channel = 'output';
  private pending = '';
  private writes = 0;
  private periodEnd = 0;
  private showsProgress = false;
  private readonly isClosed = { output: false, error: false };
  private readonly isLineOpen = { output: false, error: false };

  constructor(readonly stdio: Stdio) {}

  /** @throws {Halt} once nobody reads standard output, as there is no point in going on. */
  write(text: string): void {
    this.send('output', text);
    if (this.isClosed.output) throw new Halt(Status.Success);
  }

  writeError(text: string): void {
    this.send('error', text);
  }

  /** Prints lines of their own on standard output. */
  line(text: string): void {
    this.write(`${this.isLineOpen.output ? '\n' : ''}${text}\n`);
  }

  /** Prints lines of their own on standard error. */
  message(text: string): void {
    if (this.isLineOpen.output && this.stdio.isTerminal('output')) this.endLine();
    this.writeError(`${this.isLineOpen.error ? '\n' : ''}${text}\n`);
  }

  endLine(): void {
    if (this.isLineOpen.output) this.send('output', '\n');
  }

  /** Shows a line on a terminal until something else is written, or until it is called with no text. */
  progress(text?: string): void {
    if (text === undefined) {
      if (this.showsProgress) this.deliver('error', ERASE_LINE);
      this.showsProgress = false;
    } else if (!this.isLineOpen.output && !this.isLineOpen.error && this.stdio.isTerminal('error')) {
      this.flush();
      this.deliver('error', ERASE_LINE + text);
      this.showsProgress = true;
    }
  }

  /** To be called often, so that the end of a flood does not wait for the next one. */
  tick(): void {
    if (this.writes === 0 || now() < this.periodEnd) return;
    this.periodEnd = now() + PERIOD_MILLISECONDS;
    this.writes = 0;
    this.flush();
  }

  flush(): void {
    const { channel, pending } = this;
    this.pending = '';
    if (pending !== '') this.deliver(channel, pending);
  }

  private send(channel: Channel, text: string): void {
    if (text === '') return;
    this.progress();
    if (channel !== this.channel) this.flush();
    this.channel = channel;
    this.pending += text;
    this.isLineOpen[channel] = !text.endsWith('\n');
    if (++this.writes <= DIRECT_WRITES || this.pending.length >= BUFFER_CHARACTERS) this.flush();
  }

  private deliver(channel: Channel, text: string): void {
    try {
      this.isClosed[channel] ||= !this.stdio.write(channel, text);
    } catch (error) {
      this.isClosed[channel] = true;
      if (channel === 'output') this.fault = error as Error;
    }
  }
}

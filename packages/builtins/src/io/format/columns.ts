import { columnAfter } from '../output-stream.js';

const DEFAULT_WIDTH = 8;

/** A place where padding may go, and the text after it. */
interface Fill {
  readonly character: string;
  text: string;
}

/** The text that one call of `format/2` makes, padded to its column stops. */
export class Columns {
  private settled = '';
  /** The fills since the last column stop. */
  private fills: Fill[] = [];
  private lastStop = 0;
  /** Text after all the rest. Most formats have no column stops, and never need to measure it. */
  private unmeasured = '';

  constructor(private measuredColumn: number) {}

  get column(): number {
    this.measure();
    return this.measuredColumn;
  }

  get text(): string {
    let text = this.settled;
    for (const fill of this.fills) text += fill.text;
    return text + this.unmeasured;
  }

  write(text: string): void {
    this.unmeasured += text;
  }

  fill(character: string): void {
    this.measure();
    this.fills.push({ character, text: '' });
  }

  /** Sets a stop some columns after the last one. */
  stopAfter(width = DEFAULT_WIDTH): void {
    this.measure();
    this.stopAt(this.lastStop + width);
  }

  /** Shares the padding among the fills, with what is left over going to those in the middle. */
  stopAt(stop = this.column): void {
    const padding = Math.max(0, stop - this.column);
    if (this.fills.length === 0) this.fill(' ');
    const { fills } = this;
    for (const [index, fill] of fills.entries()) {
      const fromMiddle = index - (fills.length >> 1);
      const turn = fromMiddle > 0 ? 2 * fromMiddle - 1 : -2 * fromMiddle;
      const share = Math.floor(padding / fills.length) + (turn < padding % fills.length ? 1 : 0);
      fill.text = fill.character.repeat(share) + fill.text;
    }
    this.settle();
    this.lastStop = this.measuredColumn += padding;
  }

  private measure(): void {
    const { fills, unmeasured: text } = this;
    this.unmeasured = '';
    if (fills.length > 0) fills[fills.length - 1].text += text;
    else this.settled += text;
    this.measuredColumn = columnAfter(this.measuredColumn, text);
    if (!text.includes('\n')) return;
    this.lastStop = 0;
    this.settle();
  }

  private settle(): void {
    this.settled = this.text;
    this.fills = [];
  }
}

import type { SourcePosition } from '@tabulog/terms';
import { Char, codeAt } from '../characters.js';

/** Turns offsets into lines and columns. It looks at the text only when asked, and only as far as it must. */
export class Lines {
  /** Where each line found so far starts. An entry beyond the text follows the last line. */
  private readonly starts: number[];

  constructor(private readonly text: string) {
    this.starts = [codeAt(text, 0) === Char.ByteOrderMark ? 1 : 0];
  }

  position(file: string, offset: number): SourcePosition {
    const index = this.indexOf(offset);
    return { file, line: index + 1, column: offset - this.starts[index] + 1 };
  }

  lineAround(offset: number): string {
    const index = this.indexOf(offset);
    const line = this.text.slice(this.starts[index], this.starts[index + 1] - 1);
    return line.endsWith('\r') ? line.slice(0, -1) : line;
  }

  private indexOf(offset: number): number {
    const { starts, text } = this;
    for (let last = starts[starts.length - 1]; last <= Math.min(offset, text.length);) {
      const newline = text.indexOf('\n', last);
      last = (newline < 0 ? text.length : newline) + 1;
      starts.push(last);
    }
    let low = 0;
    let high = starts.length - 2;
    // Clauses are mostly asked about in order.
    if (high > 0 && starts[high] <= offset) return high;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}

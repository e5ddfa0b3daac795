/** Different texts that arrive as one string, ordered by length and then by code units. They need no index. */
export class SortedTexts {
  readonly count: number = 0;

  /** `sizes` has a length and a count for each group of texts that are equally long. */
  constructor(
    readonly source: string,
    private readonly sizes: Int32Array,
  ) {
    for (let at = 1; at < sizes.length; at += 2) this.count += sizes[at];
  }

  /** It passes fewer groups than the text has characters. */
  text(index: number): string {
    const { sizes } = this;
    let start = 0;
    let at = 0;
    for (; index >= sizes[at + 1]; at += 2) {
      index -= sizes[at + 1];
      start += sizes[at] * sizes[at + 1];
    }
    start += index * sizes[at];
    return this.source.slice(start, start + sizes[at]);
  }

  /** Or -1. */
  indexOf(text: string): number {
    const { sizes, source } = this;
    const { length } = text;
    let first = 0;
    let start = 0;
    let at = 0;
    for (; at < sizes.length && sizes[at] !== length; at += 2) {
      first += sizes[at + 1];
      start += sizes[at] * sizes[at + 1];
    }
    for (let low = 0, high = sizes.at(at + 1) ?? 0; low < high;) {
      const middle = (low + high) >> 1;
      const other = source.slice(start + middle * length, start + (middle + 1) * length);
      if (other === text) return first + middle;
      if (other < text) low = middle + 1;
      else high = middle;
    }
    return -1;
  }
}

const WORD_BITS = 5;
const BIT_MASK = 31;

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** One bit for each heap cell, and from those the address that each live cell slides down to. */
export class Marks {
  words = new Int32Array(0);
  wordCount = 0;
  private liveBefore = new Int32Array(0);

  /** Unmarks every address up to and including `top`. */
  reset(top: number): void {
    this.wordCount = (top >> WORD_BITS) + 1;
    if (this.words.length < this.wordCount) {
      this.words = new Int32Array(2 * this.wordCount);
      this.liveBefore = new Int32Array(2 * this.wordCount);
    } else {
      this.words.fill(0, 0, this.wordCount);
    }
  }

  has(address: number): boolean {
    return (this.words[address >> WORD_BITS] & (1 << (address & BIT_MASK))) !== 0;
  }

  /** False if the address was marked already. */
  add(address: number): boolean {
    const word = this.words[address >> WORD_BITS];
    const bit = 1 << (address & BIT_MASK);
    this.words[address >> WORD_BITS] = word | bit;
    return (word & bit) === 0;
  }

  /** Ends the marking. */
  seal(): void {
    const { words, liveBefore, wordCount } = this;
    for (let index = 0, live = 0; index < wordCount; index++) {
      liveBefore[index] = live;
      if (words[index] !== 0) live += countBits(words[index]);
    }
  }

  /** The number of live cells below `address`. */
  forward(address: number): number {
    const index = address >> WORD_BITS;
    return this.liveBefore[index] + countBits(this.words[index] & ~(-1 << (address & BIT_MASK)));
  }

  /** The address that the lowest set bit of `bits` stands for, in word `index`. */
  static lowest(index: number, bits: number): number {
    return (index << WORD_BITS) + BIT_MASK - Math.clz32(bits & -bits);
  }
}

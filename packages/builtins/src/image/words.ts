import { WORD_BYTES, damaged } from './container.js';

const FIRST_CAPACITY = 1024;

/** A growing sequence of 32-bit words. */
export class WordWriter {
  length = 0;
  private buffer = new Int32Array(FIRST_CAPACITY);

  get words(): Int32Array {
    return this.buffer.subarray(0, this.length);
  }

  push(word: number): void {
    this.reserve(1);
    this.buffer[this.length++] = word;
  }

  /** Adds one to a count that was written earlier. */
  increment(at: number): void {
    this.buffer[at]++;
  }

  /** The number of bytes, then the bytes, then zeros up to the end of a word. */
  bytes(bytes: Uint8Array): void {
    const count = Math.ceil(bytes.length / WORD_BYTES);
    this.push(bytes.length);
    this.reserve(count);
    new Uint8Array(this.buffer.buffer).set(bytes, this.length * WORD_BYTES);
    this.length += count;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = new Int32Array(2 * (this.length + count));
    larger.set(this.words);
    this.buffer = larger;
  }
}

/** Reads what a `WordWriter` wrote, and refuses to go beyond the end. */
export class WordReader {
  at = 0;

  constructor(readonly words: Int32Array) {}

  /** A word that must not be negative. */
  natural(): number {
    const word = this.words[this.skip(1)];
    if (word < 0) throw damaged('a count is negative');
    return word;
  }

  /** Passes some words, and returns where they start. */
  skip(count: number): number {
    if (count > this.words.length - this.at) throw damaged('its contents run past its end');
    this.at += count;
    return this.at - count;
  }

  take(count: number): Int32Array {
    return this.words.subarray(this.skip(count), this.at);
  }

  bytes(): Uint8Array {
    const length = this.natural();
    const { buffer, byteOffset } = this.take(Math.ceil(length / WORD_BYTES));
    return new Uint8Array(buffer, byteOffset, length);
  }
}

import { bitLength } from './bigints.js';

const WORD = 2 ** 32;
const WARM_UP_ROUNDS = 12;

/** One engine's pseudo-random numbers, from a small chaotic generator with a counter (sfc32). Not for secrets. */
export class RandomSource {
  private readonly state = new Int32Array(4);

  constructor() {
    this.seed(String(Math.random()));
  }

  /** Equal texts give equal sequences. */
  seed(text: string): void {
    this.state.fill(0);
    for (let at = 0; at < text.length + WARM_UP_ROUNDS; at++) {
      this.state[0] ^= text.codePointAt(at) ?? 0;
      this.word();
    }
  }

  /** Strictly between 0 and 1. */
  float(): number {
    return ((this.word() >>> 12) * WORD + this.word() + 0.5) / 2 ** 52;
  }

  /** Uniform from 0 up to, but not including, a positive bound. */
  below(bound: bigint): bigint {
    const bits = bitLength(bound - 1n);
    for (;;) {
      let digits = '0x0';
      for (let drawn = 0; drawn < bits; drawn += 32) digits += this.word().toString(16).padStart(8, '0');
      const candidate = BigInt.asUintN(bits, BigInt(digits));
      if (candidate < bound) return candidate;
    }
  }

  /** Like `below`, for a bound that fits a word. */
  wordBelow(bound: number): number {
    const fair = WORD - (WORD % bound);
    for (;;) {
      const candidate = this.word();
      if (candidate < fair) return candidate % bound;
    }
  }

  private word(): number {
    const { state } = this;
    const result = state[0] + state[1] + ++state[3];
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
    return result >>> 0;
  }
}

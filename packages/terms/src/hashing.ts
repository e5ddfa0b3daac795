export const enum Hashing {
  /** 2^32 over the golden ratio, as a signed integer. Multiplying by it scatters keys over the high bits. */
  GoldenRatio = -0x61c8864f,
}

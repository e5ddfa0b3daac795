/** Pieces of generated programs. */
export type Tuple = readonly (string | number)[];

/** The numbers from 1 to `count`. */
export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index + 1);
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** A fact for each distinct tuple. */
export function facts(name: string, tuples: readonly Tuple[]): string {
  return [...new Set(tuples.map((tuple) => `${name}(${tuple.join(',')}).`))].join('\n');
}

/** The minimal standard generator of Park and Miller. Each call gives a number below its bound. */
export function random(seed: number): (bound: number) => number {
  const [MULTIPLIER, MODULUS] = [48271, 2147483647];
  let state = seed;
  return (bound) => (state = (state * MULTIPLIER) % MODULUS) % bound;
}

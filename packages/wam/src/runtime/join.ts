import type { Cell } from '@tabulog/terms';

/** The input and output of one run of a join. */
export class JoinBatch {
  static readonly MAX_SOLUTIONS = 256;
  /** For each solution, the heap address of its values, which lie side by side. */
  readonly solutions = new Int32Array(JoinBatch.MAX_SOLUTIONS);
  size = 0;
  /** The tuples that the join has derived, one after another up to `resultTop`. */
  readonly results = new Int32Array(1 << 13);
  resultTop = 0;
}

/**
 * A continuation that only looks up flat facts, tests and calculates, as a loop over many solutions of the goal before
 * it. It binds nothing and has no effect, so whatever it refuses can still be run step by step.
 */
export interface Join {
  /**
   * Whether it can run for the current frame. Solutions give values to the variables in the tuple `variables`. Each
   * success yields the values of the tuple `results`, which is `[]` if the continuation has to fail.
   */
  prepare(variables: Cell, results: Cell): boolean;
  /** Returns how many solutions it has dealt with, from the first on. */
  run(batch: JoinBatch): number;
}

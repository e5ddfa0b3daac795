/**
 * Turns hot WAM code into JavaScript functions: registers in locals, read and write modes apart, arithmetic
 * unboxed, and clauses ruled out before any choice point is pushed. The functions share frames and choice points
 * with the emulator, so a running or suspended computation can pass from one to the other at any label.
 */
import type { CodeGenerator, Machine } from '@tabulog/wam';
import { Generator } from './generator.js';

export interface JitOptions {
  /** How many times code runs on the emulator before it is compiled. At least 1. */
  readonly threshold?: number | undefined;
}

const DEFAULT_THRESHOLD = 200;

/** The code generator, as given to `createEngine`. Where the host forbids generated code, the emulator carries on. */
export function jit({ threshold = DEFAULT_THRESHOLD }: JitOptions = {}): (machine: Machine) => CodeGenerator {
  if (!Number.isInteger(threshold) || threshold < 1) throw new TypeError('threshold must be a positive integer');
  return (machine) => new Generator(machine, threshold);
}

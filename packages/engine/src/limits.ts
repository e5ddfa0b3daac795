import { MEGABYTE, resourceError } from '@tabulog/terms';
import { UncatchableError, type Machine } from '@tabulog/wam';
import { Abort } from './errors.js';
import type { Limits, RunOptions } from './options.js';

/** What one query or load may still spend. It is charged only between `start` and `stop`. */
export class Allowance {
  readonly signal: AbortSignal | undefined;
  private readonly milliseconds: number;
  private readonly inferences: number;
  private readonly bytes: number;
  /** While running these are the clock and the count at which it ends; otherwise, what is left. */
  private timeMark: number;
  private inferenceMark: number;
  private memoryCeiling: number | undefined = undefined;
  private outerMemoryLimit = 0;

  constructor(
    private readonly machine: Machine,
    defaults: Limits,
    { limits, signal }: RunOptions,
  ) {
    this.signal = signal;
    this.timeMark = this.milliseconds = limits?.milliseconds ?? defaults.milliseconds ?? Infinity;
    this.inferenceMark = this.inferences = limits?.inferences ?? defaults.inferences ?? Infinity;
    this.bytes = (limits?.megabytes ?? Infinity) * MEGABYTE;
  }

  /** Whether the machine has to be polled often, even when single inferences are slow. */
  get watchesClock(): boolean {
    return this.milliseconds !== Infinity;
  }

  /** Only while stopped. */
  get millisecondsLeft(): number {
    return this.timeMark;
  }

  /** Charges time that was spent waiting. Only while stopped. */
  spend(milliseconds: number): void {
    this.timeMark -= milliseconds;
  }

  start(): void {
    const { machine } = this;
    const { budget } = machine;
    if (this.milliseconds !== Infinity) this.timeMark += performance.now();
    this.inferenceMark += machine.inferences;
    this.outerMemoryLimit = budget.limit;
    budget.limit = Math.min(budget.limit, (this.memoryCeiling ??= budget.used + this.bytes));
    machine.interrupt(this.inferenceMark - machine.inferences);
  }

  stop(): void {
    const { machine } = this;
    if (this.milliseconds !== Infinity) this.timeMark -= performance.now();
    this.inferenceMark -= machine.inferences;
    machine.budget.limit = this.outerMemoryLimit;
  }

  /** Throws if the running work has to end. */
  check(): void {
    const { machine, signal } = this;
    if (signal?.aborted) throw new Abort(signal.reason);
    if (machine.inferences > this.inferenceMark) throw exceeded('inferences', `${String(this.inferences)} inferences`);
    if (this.milliseconds !== Infinity && performance.now() >= this.timeMark) {
      throw exceeded('time', `${String(this.milliseconds)} ms`);
    }
    machine.interrupt(this.inferenceMark - machine.inferences);
  }
}

function exceeded(resource: string, limit: string): UncatchableError {
  const { term, message } = resourceError(resource, `the limit is ${limit}`);
  return new UncatchableError(term, message);
}

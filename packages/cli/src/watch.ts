import { now } from './clock.js';
import type { Output } from './output.js';

const MILLISECONDS_PER_SECOND = 1000;

/** The user stopped the work, by a key or by a time limit. */
class Stopped extends Error {}

/**
 * Keeps an eye on running work. No timer or signal handler can fire while the engine has the thread, but the engine
 * keeps asking its `AbortSignal` whether to stop, so the looking is done there.
 */
export class Watch {
  readonly signal: AbortSignal;
  isInterrupted = (): boolean => false;
  private deadline = Infinity;
  private reason: Stopped | undefined = undefined;

  constructor(
    private readonly output: Output,
    private readonly seconds = Infinity,
  ) {
    this.signal = Object.defineProperties(new AbortController().signal, {
      aborted: { get: () => this.look() !== undefined },
      reason: { get: () => this.reason },
    });
    this.restart();
  }

  /** Gives the next piece of work the whole time limit. */
  restart(seconds = this.seconds): void {
    this.reason = undefined;
    this.deadline = now() + seconds * MILLISECONDS_PER_SECOND;
  }

  /** For work outside the engine. */
  check(): void {
    const reason = this.look();
    if (reason) throw reason;
  }

  private look(): Stopped | undefined {
    this.output.tick();
    if (this.isInterrupted()) this.reason ??= new Stopped('interrupted');
    if (this.deadline !== Infinity && now() >= this.deadline) {
      this.reason ??= new Stopped(`resource limit reached: time (--timeout is ${String(this.seconds)} s)`);
    }
    return this.reason;
  }
}

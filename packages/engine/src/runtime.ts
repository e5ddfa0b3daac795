import { Context, Streams, standardGroups } from '@tabulog/builtins';
import type { Tabling } from '@tabulog/tabling';
import { MEGABYTE, MemoryBudget, type SourcePosition, type Term } from '@tabulog/terms';
import { Machine } from '@tabulog/wam';
import { errorForHost } from './errors.js';
import { Allowance } from './limits.js';
import type { HostOptions, Limits, Parts, RunOptions } from './options.js';

const DEFAULT_MEGABYTES = 2048;

/** The parts of one engine, wired together. */
export class Runtime {
  readonly machine: Machine;
  readonly context: Context;
  readonly tabling: Tabling;
  /** When the running asynchronous query should let the event loop have a turn. */
  pauseAt = Infinity;
  private readonly limits: Limits;
  private readonly running: Allowance[] = [];

  constructor(options: Parts & HostOptions) {
    const { tables, factoring, compiledTries, input, files } = options;
    this.limits = options.limits ?? {};
    const machine = (this.machine = new Machine(
      new MemoryBudget((this.limits.megabytes ?? DEFAULT_MEGABYTES) * MEGABYTE),
    ));
    const output =
      options.output ??
      ((text: string): void => {
        console.log(text);
      });
    const errorOutput =
      options.errorOutput ??
      ((text: string): void => {
        console.error(text);
      });
    const context = (this.context = new Context(machine, { output, errorOutput, input, files }));
    for (const group of options.builtins ?? standardGroups()) group(context);
    machine.codeGenerator = options.jit?.(machine);
    const tabling = (this.tabling = options.scheduler.attach(machine, { tables, factoring, compiledTries }));
    tabling.listener = options.onTrace;
    for (const [name, flag] of tabling.sizeLimits.flags) context.flags.define(name, flag);
    context.tableDeclaration = (predicate): Term | undefined => tabling.declarations.specification(predicate);
    context.statistics.set('table_space_used', () => tabling.bytes);
    machine.database.defineControl('$query', 2, () => machine.call(machine.args[1]), { locked: true });
    machine.poll = (): boolean => {
      for (const allowance of this.running) allowance.check();
      return machine.canPause && performance.now() >= this.pauseAt;
    };
    for (const extension of options.extensions ?? []) extension(context, tabling);
  }

  allowance(options: RunOptions): Allowance {
    return new Allowance(this.machine, this.limits, options);
  }

  /** Does some work on the machine within an allowance, and turns what it throws into the host's errors. */
  run<Result>(allowance: Allowance, work: () => Result, position?: SourcePosition): Result {
    allowance.start();
    this.running.push(allowance);
    try {
      allowance.check();
      return work();
    } catch (error) {
      throw errorForHost(this.context, error, position);
    } finally {
      this.running.pop();
      allowance.stop();
      this.context.service(Streams).flushAll();
    }
  }
}

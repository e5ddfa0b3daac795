import type { Label, Machine } from '@tabulog/wam';
import { Context, Forwarded } from './layout.js';

/** The chain of contexts: the choice points that say whose clause is running. */
export class Contexts {
  /** The newest, or 0. */
  current = 0;
  /** The alternatives that tell the kinds of context apart. */
  generatorLabel: Label = 0;
  forwardedLabel: Label = 0;

  constructor(private readonly machine: Machine) {}

  /** The position of the subgoal whose clause is running, or 0. */
  get owner(): number {
    return this.current === 0 ? 0 : this.machine.slot(this.current, Context.Owner);
  }

  push(alternative: Label, slots: number, subgoal: number, owner: number): number {
    const { machine } = this;
    const context = machine.pushGuardedChoice(alternative, slots);
    machine.setSlot(context, Context.Subgoal, subgoal);
    machine.setSlot(context, Context.Outer, this.current);
    machine.setSlot(context, Context.Owner, owner);
    return (this.current = context);
  }

  /** Removes the newest choice point, which is the current context. */
  pop(): void {
    this.leave(this.current);
    this.machine.popGuardedChoice();
  }

  /** Accounts for a context that the machine is pruning. */
  leave(context: number): void {
    this.current = this.outer(context);
  }

  outer(context: number): number {
    return this.machine.slot(context, Context.Outer);
  }

  isForwarded(context: number): boolean {
    return this.machine.alternativeOf(context) === this.forwardedLabel;
  }

  /** The generator whose answer a forwarded context carries. */
  forwarder(context: number): number {
    return this.machine.slot(context, Forwarded.Generator);
  }

  /** The context that entered or resumed the running clause, or 0 if the query itself is running. */
  get origin(): number {
    let context = this.current;
    while (context !== 0 && this.isForwarded(context)) context = this.outer(this.forwarder(context));
    return context;
  }

  /** A generator itself, or the leader that is running a consumer or a second evaluation. */
  generatorUnder(context: number): number {
    return this.machine.alternativeOf(context) === this.generatorLabel ? context : this.outer(context);
  }
}

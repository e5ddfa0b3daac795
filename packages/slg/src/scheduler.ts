import type { Cell } from '@tabulog/terms';
import {
  CompletionStack,
  END_OF_ANSWERS,
  SubgoalFlag,
  type Scheduler,
  type Subgoal,
  type Tabling,
} from '@tabulog/tabling';
import type { Label, Machine } from '@tabulog/wam';
import { Agenda } from './agenda.js';
import { Batching } from './batching.js';
import { Consumers, type Consumer } from './consumers.js';
import { Contexts } from './contexts.js';
import { Freezer } from './freezer.js';
import { Context, Entry, EntryFlag, Generator, Reader, Resumed } from './layout.js';
import { abandon } from './pruning.js';

/**
 * SLG resolution by suspension. A generator runs its clauses once. A consumer takes the answers that exist and is
 * then frozen. The leader of a component resumes consumers until none has an answer left, and completes it.
 *
 * Some calls need a table finished while its generator is stuck lower on the stack: negation and `findall/3` under
 * batched scheduling, and nested queries. Such a call opens an epoch, which is scheduled locally and evaluates anew
 * any unfinished subgoal from before it.
 */
export class SlgScheduler implements Scheduler {
  readonly isLocal: boolean;
  readonly stack: CompletionStack;
  readonly agenda: Agenda;
  readonly consumers: Consumers;
  private readonly machine: Machine;
  private readonly contexts: Contexts;
  private readonly freezer: Freezer;
  private readonly batching: Batching | undefined;
  /** The position at which the current epoch began, or 0 outside any. */
  private epoch = 0;
  private readonly readLabel: Label;
  private readonly resumedLabel: Label;
  private readonly rerunLabel: Label;

  constructor(
    readonly tabling: Tabling,
    batched: boolean,
  ) {
    const { machine } = tabling;
    const { labels } = machine;
    this.machine = machine;
    this.isLocal = !batched;
    this.stack = new CompletionStack(tabling, Entry.Size);
    this.agenda = new Agenda(machine, this.stack);
    this.consumers = new Consumers(machine, this.stack);
    this.contexts = new Contexts(machine);
    this.freezer = new Freezer(tabling, this.contexts);
    this.batching = batched ? new Batching(tabling, this.stack, this.contexts) : undefined;

    this.contexts.generatorLabel = labels.define(this.schedule, {
      rawSlots: Generator.Factor,
      onPrune: (generator) => {
        this.contexts.leave(generator);
        this.leaveGenerator(generator);
        abandon(this, generator);
      },
    });
    const onPrune = (context: number): void => {
      this.contexts.leave(context);
      this.agenda.add(machine.slot(this.contexts.current, Generator.Feeding));
    };
    this.resumedLabel = labels.define(this.feed, { rawSlots: Resumed.Factor, onPrune });
    this.rerunLabel = labels.define(() => this.backToLeader(), { rawSlots: Context.Size, onPrune });
    this.readLabel = labels.define(this.readNext, { rawSlots: Reader.Factor });
    tabling.completed.readers.add(this.readLabel);
  }

  get stackBytes(): number {
    return this.stack.bytes + this.consumers.bytes;
  }

  readonly call = (subgoal: Subgoal, factor: Cell): Label => {
    const { subgoals } = this.tabling;
    const apart = this.isNestedQuery() || (this.isBatching() && this.mayChange(subgoal));
    if (apart || !this.isInEvaluation(subgoal)) return this.generate(subgoal, factor, 0, false, apart);
    this.stack.dependOn(subgoals.position(subgoal));
    return this.consume(subgoal, factor, 0);
  };

  demand(subgoal: Subgoal, factor: Cell): Label {
    const apart = this.isNestedQuery() || this.isBatching();
    if (apart || !this.isInEvaluation(subgoal)) return this.generate(subgoal, factor, 0, true, apart);
    this.stack.dependOn(this.tabling.subgoals.position(subgoal));
    return this.tabling.demanded();
  }

  readonly newAnswer = (subgoal: Subgoal): Label => {
    const { subgoals } = this.tabling;
    const position = subgoals.position(subgoal);
    if (this.stack.get(position, Entry.FirstConsumer) !== 0) this.agenda.add(position);
    // Early completion: the other ways of proving a ground subgoal are of no use.
    if (subgoals.is(subgoal, SubgoalFlag.Complete)) this.machine.cut(this.contexts.origin);
    else if (this.batching && this.epoch === 0) return this.batching.forward(subgoal, position);
    return this.machine.fail();
  };

  escape(): number {
    return this.contexts.generatorUnder(this.contexts.origin);
  }

  private isBatching(): boolean {
    return this.batching !== undefined && this.epoch === 0;
  }

  /** An answer may be taken back, or the caller may update what the table rests on and call it again. */
  private mayChange(subgoal: Subgoal): boolean {
    const { tabling } = this;
    return tabling.subgoals.is(subgoal, SubgoalFlag.Provisional) || tabling.tabledOf(subgoal).incremental;
  }

  private isNestedQuery(): boolean {
    return this.contexts.current !== 0 && this.contexts.current < this.machine.queries.base;
  }

  private isInEvaluation(subgoal: Subgoal): boolean {
    const position = this.tabling.subgoals.position(subgoal);
    return position !== 0 && position >= this.epoch;
  }

  /** Pushes a generator and runs its clauses on the registers. Its caller has had the answers up to `cursor`. */
  private readonly generate = (
    subgoal: Subgoal,
    factor: Cell,
    cursor: number,
    isDemand: boolean,
    apart: boolean,
  ): Label => {
    const { machine, stack, tabling } = this;
    if (tabling.subgoals.position(subgoal) !== 0) tabling.prepareToRepeat(subgoal);
    stack.reserve();
    const generator = this.contexts.push(this.contexts.generatorLabel, Generator.Size, subgoal, stack.next);
    const position = stack.push(subgoal);
    stack.set(position, Entry.Generator, generator);
    machine.setSlot(generator, Generator.Cursor, cursor);
    machine.setSlot(generator, Generator.IsDemand, Number(isDemand));
    machine.setSlot(generator, Generator.OuterEpoch, this.epoch);
    machine.setSlot(generator, Generator.NextConsumer, 0);
    machine.setSlot(generator, Generator.Factor, factor);
    machine.setSlot(generator, Generator.Delays, tabling.delays.list);
    this.agenda.open(generator);
    if (apart) this.epoch = position;
    tabling.beginClauses(subgoal, factor);
    return tabling.predicateOf(subgoal).resolution;
  };

  /** Runs whenever execution fails back to a generator, whose clauses are then exhausted. */
  private readonly schedule = (): Label => {
    const { machine, stack, consumers } = this;
    const generator = machine.restore();
    const position = machine.slot(generator, Context.Owner);
    machine.fuel--;
    while (stack.leader === position) {
      let consumer = machine.slot(generator, Generator.NextConsumer);
      const subgoal = consumer === 0 ? 0 : stack.subgoalAt(machine.slot(generator, Generator.Feeding));
      while (consumer !== 0 && !this.isHungry(consumer, subgoal)) consumer = consumers.next(consumer);
      machine.setSlot(generator, Generator.NextConsumer, consumer === 0 ? 0 : consumers.next(consumer));
      if (consumer !== 0) return this.resume(consumer, subgoal);

      const next = this.agenda.take(generator, position);
      if (next === 0) return this.finish(generator, true);
      machine.setSlot(generator, Generator.Feeding, next);
      machine.setSlot(generator, Generator.NextConsumer, stack.get(next, Entry.FirstConsumer));
      if (stack.get(next, Entry.Flags) & EntryFlag.Unfinished) return this.rerun(next);
    }
    return this.finish(generator, false);
  };

  /** Pops a generator and returns its answers. If it is not a leader, its caller becomes a consumer. */
  private readonly finish = (generator: number, isLeader: boolean): Label => {
    const { machine, tabling } = this;
    const subgoal = machine.slot(generator, Context.Subgoal);
    if (isLeader) this.complete(generator);
    this.leaveGenerator(generator);
    this.contexts.pop();
    if (machine.slot(generator, Generator.IsDemand)) return tabling.demanded();
    const factor = machine.slot(generator, Generator.Factor);
    const cursor = machine.slot(generator, Generator.Cursor);
    const isComplete = tabling.subgoals.is(subgoal, SubgoalFlag.Complete);
    return isComplete ? tabling.completed.read(subgoal, factor, cursor) : this.consume(subgoal, factor, cursor);
  };

  private readonly complete = (generator: number): void => {
    const { machine, stack } = this;
    const position = machine.slot(generator, Context.Owner);
    stack.verify(position);
    for (let member = position; member < stack.next; member += stack.stride) {
      this.consumers.release(member);
      if (stack.outerPosition(member) !== 0) this.agenda.add(stack.outerPosition(member));
    }
    stack.complete(position);
    machine.thaw(generator);
  };

  /** The bookkeeping for a generator whose choice point is going. */
  private readonly leaveGenerator = (generator: number): void => {
    const { machine, stack } = this;
    const position = machine.slot(generator, Context.Owner);
    if (position < stack.next) stack.set(position, Entry.Generator, 0);
    this.epoch = machine.slot(generator, Generator.OuterEpoch);
    this.agenda.close(generator);
    if (machine.slot(generator, Generator.NextConsumer) !== 0)
      this.agenda.add(machine.slot(generator, Generator.Feeding));
  };

  private readonly consume = (subgoal: Subgoal, factor: Cell, cursor: number): Label => {
    const { machine } = this;
    cursor = this.tabling.relay.pour(subgoal, factor, cursor);
    if (this.tabling.answers.next(subgoal, cursor) === END_OF_ANSWERS) return this.suspend(subgoal, factor, cursor);
    const choice = machine.pushChoice(this.readLabel, Reader.Size);
    machine.setSlot(choice, Reader.Subgoal, subgoal);
    machine.setSlot(choice, Reader.Cursor, cursor);
    machine.setSlot(choice, Reader.Factor, factor);
    return this.readLabel;
  };

  private readonly readNext = (): Label => {
    const { machine, tabling } = this;
    const choice = machine.restore();
    machine.fuel--;
    const subgoal = machine.slot(choice, Reader.Subgoal);
    const factor = machine.slot(choice, Reader.Factor);
    const cursor = tabling.relay.pour(subgoal, factor, machine.slot(choice, Reader.Cursor));
    const answer = tabling.answers.next(subgoal, cursor);
    if (answer === END_OF_ANSWERS || this.mustSettle(subgoal)) {
      machine.popChoice();
      return this.suspend(subgoal, factor, cursor);
    }
    machine.setSlot(choice, Reader.Cursor, answer);
    return tabling.answers.deliver(subgoal, answer, factor) ? machine.proceed() : this.readLabel;
  };

  /** Batched answers may reach the query, so none is given out while it could still change. */
  private mustSettle(subgoal: Subgoal): boolean {
    const { subgoals } = this.tabling;
    return (
      this.isBatching() && subgoals.is(subgoal, SubgoalFlag.Provisional) && !subgoals.is(subgoal, SubgoalFlag.Complete)
    );
  }

  private readonly suspend = (subgoal: Subgoal, factor: Cell, cursor: number): Label => {
    const { machine, tabling, stack } = this;
    if (tabling.subgoals.is(subgoal, SubgoalFlag.Complete)) return machine.fail();
    if (this.isBatching() && (this.mustSettle(subgoal) || !this.batching?.maySuspend())) {
      return this.finishApart(subgoal, factor, cursor);
    }
    const { owner } = this.contexts;
    // The consumer is resumed by a leader no newer than its owner, under which its bindings have been undone.
    stack.dependOn(owner === 0 ? stack.bottom : owner);
    const isCommitted = !this.isBatching() && tabling.isOutcomeFinal();
    this.consumers.add(tabling.subgoals.position(subgoal), owner, cursor, this.freezer.freeze(factor), isCommitted);
    tabling.counters.suspensions++;
    tabling.measureStacks();
    if (tabling.listener) tabling.trace('suspend', subgoal);
    return machine.fail();
  };

  private finishApart(subgoal: Subgoal, factor: Cell, cursor: number): Label {
    this.tabling.calls.reload(subgoal, factor);
    return this.generate(subgoal, factor, cursor, false, true);
  }

  private readonly isHungry = (consumer: Consumer, subgoal: Subgoal): boolean => {
    const { consumers, tabling } = this;
    if (!consumers.isAlive(consumer) || tabling.answers.next(subgoal, consumers.cursor(consumer)) === END_OF_ANSWERS) {
      return false;
    }
    if (consumers.isCommitted(consumer)) throw tabling.lateAnswerError(subgoal);
    const owner = consumers.owner(consumer);
    return owner === 0 || !tabling.subgoals.is(this.stack.subgoalAt(owner), SubgoalFlag.Complete);
  };

  private readonly resume = (consumer: Consumer, subgoal: Subgoal): Label => {
    const { machine, tabling, consumers } = this;
    const factor = this.freezer.thaw(consumers.state(consumer));
    const context = this.contexts.push(this.resumedLabel, Resumed.Size, subgoal, consumers.owner(consumer));
    machine.setSlot(context, Resumed.Consumer, consumer);
    // A consumer that feeds itself for ever must not keep batched answers from the query.
    machine.setSlot(context, Resumed.Limit, this.isBatching() ? tabling.subgoals.lastAnswer(subgoal) : -1);
    machine.setSlot(context, Resumed.Factor, factor);
    tabling.counters.resumptions++;
    if (tabling.listener) tabling.trace('resume', subgoal);
    return this.resumedLabel;
  };

  /** Gives a resumed consumer its next answer. */
  private readonly feed = (): Label => {
    const { machine, tabling, consumers } = this;
    const context = machine.restore();
    machine.fuel--;
    const subgoal = machine.slot(context, Context.Subgoal);
    const consumer = machine.slot(context, Resumed.Consumer);
    const factor = machine.slot(context, Resumed.Factor);
    const cursor = tabling.relay.pour(subgoal, factor, consumers.cursor(consumer));
    consumers.setCursor(consumer, cursor);
    const answer = tabling.answers.next(subgoal, cursor);
    if (answer === END_OF_ANSWERS || cursor === machine.slot(context, Resumed.Limit)) return this.backToLeader();
    if (this.mustSettle(subgoal)) {
      consumers.kill(consumer);
      machine.setSlot(context, Resumed.Limit, cursor);
      return this.finishApart(subgoal, factor, cursor);
    }
    consumers.setCursor(consumer, answer);
    return tabling.answers.deliver(subgoal, answer, factor) ? machine.proceed() : this.resumedLabel;
  };

  private backToLeader(): Label {
    this.contexts.pop();
    return this.contexts.generatorLabel;
  }

  /** Runs the clauses of a subgoal whose generator was pruned while others still needed its answers. */
  private rerun(position: number): Label {
    const { stack, tabling } = this;
    const subgoal = stack.subgoalAt(position);
    stack.set(position, Entry.Flags, stack.get(position, Entry.Flags) & ~EntryFlag.Unfinished);
    if (tabling.subgoals.is(subgoal, SubgoalFlag.Complete)) return this.contexts.generatorLabel;
    this.contexts.push(this.rerunLabel, Context.Size, subgoal, position);
    tabling.beginClauses(subgoal, tabling.calls.reload(subgoal));
    tabling.prepareToRepeat(subgoal);
    return tabling.predicateOf(subgoal).resolution;
  }
}

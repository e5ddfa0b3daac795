import { Known, payloadOf, smallInteger, type Cell } from '@tabulog/terms';
import { Frame, type Label, type Machine, type Sink, type Step } from '@tabulog/wam';
import { SubgoalFlag, type Subgoal } from './subgoals.js';
import type { Tabling } from './tabling.js';

export const enum AnswerFrame {
  Subgoal,
  Factor,
  Size,
}

/** The frame at the root of a generator's clauses. Its continuation is the new answer operation. */
export class AnswerFrames {
  /** The new answer operation, where it is sure to fail. */
  readonly sink: Sink;
  private readonly machine: Machine;
  /** The operation without and with its sink. */
  private readonly newAnswer: Label;
  private readonly newLocalAnswer: Label;

  constructor(private readonly tabling: Tabling) {
    const machine = (this.machine = tabling.machine);
    const addAnswer = (): Label => {
      const subgoal = this.subgoal(machine.frame);
      const isNews = tabling.answers.add(subgoal, this.factor(machine.frame));
      return isNews ? tabling.scheduler.newAnswer(subgoal) : machine.fail();
    };
    this.sink = addAnswer;
    this.newAnswer = this.defineStep(addAnswer);
    this.newLocalAnswer = this.defineStep(addAnswer, addAnswer);
  }

  subgoal(frame: Cell): Subgoal {
    return payloadOf(this.machine.heap.cells[payloadOf(frame) + Frame.FirstSlot + AnswerFrame.Subgoal]);
  }

  factor(frame: Cell): Cell {
    return this.machine.heap.cells[payloadOf(frame) + Frame.FirstSlot + AnswerFrame.Factor];
  }

  /** Makes such a frame the whole of the continuation. */
  begin(subgoal: Subgoal, factor: Cell): void {
    const { machine } = this;
    const { subgoals, scheduler, aggregates } = this.tabling;
    const alwaysFails = scheduler.isLocal === true && !subgoals.is(subgoal, SubgoalFlag.Ground);
    const store = alwaysFails ? this.newLocalAnswer : this.newAnswer;
    machine.frame = Known.Nil;
    const slots = machine.pushFrame(
      subgoals.is(subgoal, SubgoalFlag.Moded) ? aggregates.combine : store,
      AnswerFrame.Size,
    );
    machine.heap.cells[slots + AnswerFrame.Subgoal] = smallInteger(subgoal);
    machine.heap.cells[slots + AnswerFrame.Factor] = factor;
  }

  /** Defines another continuation for frames of this layout. */
  defineStep(step: Step, sink?: Sink): Label {
    const escape = (frame: Cell): number => this.tabling.scheduler.escape(this.subgoal(frame));
    return this.machine.labels.define(step, { frameSlots: AnswerFrame.Size, escape, sink });
  }

  /** The subgoal whose clause is running, if any. */
  runningSubgoal(): Subgoal | undefined {
    const { machine } = this;
    for (let frame = machine.frame; frame !== Known.Nil; frame = machine.parentOf(frame)) {
      if (machine.labels.traits[machine.labelOf(frame)].escape) return this.subgoal(frame);
    }
    return undefined;
  }
}

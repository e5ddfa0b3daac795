import type { Cell, KeepSymbols } from '@tabulog/terms';
import type { Entry, Table, TableSpace } from '@tabulog/tries';
import type { Label, Machine } from '@tabulog/wam';
import { END_OF_ANSWERS, SubgoalFlag, type Subgoal } from './subgoals.js';
import type { Tabling } from './tabling.js';

/** Runs completed answer tables as code. */
export interface AnswerCode {
  /**
   * For a step to return: unifies the `width` arguments of `factor` with each tuple of a table in turn. The table
   * has at least two tuples and will get no more. Returning nothing leaves this read to the answer list.
   */
  read(owner: number, table: Table, width: number, factor: Cell): Label | undefined;
  /** The alternatives of its choice points, which must hold the `owner` in their first slot. */
  readonly alternatives: readonly Label[];
  /** Frees whatever was kept for a table that is about to be abolished. */
  release(table: Table): void;
  readonly bytes: number;
  keepSymbols?(keep: KeepSymbols): void;
}

/** A way of compiling completed tables. It returns nothing for a table space that has no compiled form. */
export type AnswerCompiler = (machine: Machine, space: TableSpace) => AnswerCode | undefined;

const enum Reader {
  Subgoal,
  Cursor,
  Factor,
  Size,
}

/** Returns the answers of complete subgoals. */
export class CompletedTables {
  /** The alternatives whose choice points read the subgoal in their first slot. A scheduler adds its own. */
  readonly readers = new Set<Label>();
  private readonly retry: Label;

  constructor(
    private readonly tabling: Tabling,
    readonly code: AnswerCode | undefined,
  ) {
    this.retry = tabling.machine.labels.define(() => this.readNext(), { rawSlots: Reader.Factor });
    for (const label of [this.retry, ...(code?.alternatives ?? [])]) this.readers.add(label);
  }

  /** For a step to return: the answers after `cursor`. The last leaves no choice point. */
  read(subgoal: Subgoal, factor: Cell, cursor: Entry = 0): Label {
    const { machine, answers, subgoals, space } = this.tabling;
    cursor = this.tabling.relay.pour(subgoal, factor, cursor);
    const answer = answers.next(subgoal, cursor);
    if (answer === END_OF_ANSWERS) return machine.fail();
    if (space.link(answer) === END_OF_ANSWERS) {
      return answers.deliver(subgoal, answer, factor) ? machine.proceed() : machine.fail();
    }
    if (this.code && cursor === 0 && !subgoals.is(subgoal, SubgoalFlag.Provisional)) {
      const compiled = this.code.read(subgoal, subgoals.answers(subgoal), subgoals.width(subgoal), factor);
      if (compiled !== undefined) return compiled;
    }
    const choice = machine.pushChoice(this.retry, Reader.Size);
    machine.setSlot(choice, Reader.Subgoal, subgoal);
    machine.setSlot(choice, Reader.Cursor, cursor);
    machine.setSlot(choice, Reader.Factor, factor);
    return this.retry;
  }

  private readNext(): Label {
    const { machine, answers, space, relay } = this.tabling;
    const choice = machine.restore();
    machine.fuel--;
    const subgoal = machine.slot(choice, Reader.Subgoal);
    const factor = machine.slot(choice, Reader.Factor);
    const answer = answers.next(subgoal, relay.pour(subgoal, factor, machine.slot(choice, Reader.Cursor)));
    if (answer === END_OF_ANSWERS || space.link(answer) === END_OF_ANSWERS) machine.popChoice();
    else machine.setSlot(choice, Reader.Cursor, answer);
    return answer !== END_OF_ANSWERS && answers.deliver(subgoal, answer, factor) ? machine.proceed() : machine.fail();
  }
}

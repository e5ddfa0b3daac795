import { isPointer, payloadOf, type Cell, type Heap } from '@tabulog/terms';
import type { Entry, Splicer } from '@tabulog/tries';
import type { Join, Machine, Sink } from '@tabulog/wam';
import { Joins } from './joins.js';
import { END_OF_ANSWERS, SubgoalFlag, type Subgoal } from './subgoals.js';
import type { Tabling } from './tabling.js';

const MAX_PREFIX = 8;

/**
 * Returns answers in bulk. When a tabled call is the last goal of a tabled clause, or the goal of `findall/3`, its
 * continuation only records each answer and fails, so one loop can do the work of many steps.
 */
export class Relay {
  private readonly machine: Machine;
  private readonly heap: Heap;
  private readonly prefix = new Int32Array(MAX_PREFIX);
  private joins: Joins | undefined = undefined;

  constructor(private readonly tabling: Tabling) {
    this.machine = tabling.machine;
    this.heap = tabling.machine.heap;
  }

  /**
   * Gives the current continuation as many of the answers after `cursor` as it can take in bulk, which may be none,
   * and returns the new cursor.
   */
  pour(subgoal: Subgoal, factor: Cell, cursor: Entry): Entry {
    const { labels } = this.machine;
    const continuation = this.machine.proceed();
    const sink = labels.sinks[continuation];
    if (sink !== undefined) return this.pourInto(sink, subgoal, factor, cursor);
    const join = labels.joins[continuation];
    return join === undefined ? cursor : this.pourThrough(join, subgoal, factor, cursor);
  }

  private hasFinalAnswers(subgoal: Subgoal, cursor: Entry): boolean {
    const { answers, subgoals } = this.tabling;
    return answers.next(subgoal, cursor) !== END_OF_ANSWERS && !subgoals.is(subgoal, SubgoalFlag.Provisional);
  }

  private readonly pourThrough = (join: Join, subgoal: Subgoal, factor: Cell, cursor: Entry): Entry => {
    const { answers, space, factoring } = this.tabling;
    // A single answer is quicker to run than a join is to prepare.
    if (!this.hasFinalAnswers(subgoal, cursor) || space.link(answers.next(subgoal, cursor)) === END_OF_ANSWERS)
      return cursor;
    if (!factoring) return cursor;
    return (this.joins ??= new Joins(this.tabling)).pour(join, subgoal, factor, cursor);
  };

  private readonly pourInto = (sink: Sink, subgoal: Subgoal, factor: Cell, cursor: Entry): Entry => {
    const { machine, heap, tabling } = this;
    const { answers, subgoals, space } = tabling;
    if (!this.hasFinalAnswers(subgoal, cursor)) return cursor;
    if (sink === tabling.answerFrames.sink && space.splicer) {
      const length = this.findPrefix(subgoal, factor);
      if (length >= 0) return this.splice(space.splicer, subgoal, cursor, length);
    }
    const { top, trailTop, boundary } = heap;
    heap.boundary = top;
    for (let answer = answers.next(subgoal, cursor); answer !== END_OF_ANSWERS; answer = space.link(answer)) {
      if (--machine.fuel < 0 || subgoals.is(subgoal, SubgoalFlag.Provisional)) break;
      answers.bindTo(subgoal, answer, factor);
      sink();
      heap.undo(trailTop);
      heap.top = top;
      cursor = answer;
    }
    heap.boundary = boundary;
    return cursor;
  };

  /** The number of constants that the running generator's answers put before those of the subgoal, or else -1. */
  private readonly findPrefix = (subgoal: Subgoal, factor: Cell): number => {
    const { heap, tabling } = this;
    const { subgoals } = tabling;
    const target = tabling.answerFrames.subgoal(this.machine.frame);
    const width = subgoals.width(subgoal);
    const length = subgoals.width(target) - width;
    if (width === 0 || length < 0 || length > MAX_PREFIX || !tabling.factoring || !tabling.answers.isPlain(target))
      return -1;
    const targetFactor = tabling.answerFrames.factor(this.machine.frame);
    for (let index = 0; index < length; index++) {
      if (isPointer((this.prefix[index] = heap.argument(targetFactor, index)))) return -1;
    }
    for (let index = 0; index < width; index++) {
      if (heap.argument(targetFactor, length + index) !== heap.cells[payloadOf(factor) + index]) return -1;
    }
    return length;
  };

  private readonly splice = (splicer: Splicer, subgoal: Subgoal, cursor: Entry, length: number): Entry => {
    const { answers, subgoals, counters, scheduler } = this.tabling;
    const target = this.tabling.answerFrames.subgoal(this.machine.frame);
    const prefix = splicer.prefix(subgoals.answers(target), this.prefix, length);
    const repeats = cursor === 0 ? splicer.countRepeats(prefix, subgoals.answers(subgoal)) : 0;
    counters.repeatedAnswers += repeats;
    if (repeats > 0) return subgoals.lastAnswer(subgoal);
    const last = subgoals.lastAnswer(target);
    try {
      return this.spliceFrom(splicer, answers.next(subgoal, cursor), target, prefix);
    } finally {
      if (subgoals.lastAnswer(target) !== last) scheduler.newAnswer(target);
    }
  };

  private readonly spliceFrom = (splicer: Splicer, first: Entry, target: Subgoal, prefix: number): Entry => {
    const { machine, answers, space, counters } = this.tabling;
    for (let answer = first | 0, copy = 0; ; answer = space.link(answer)) {
      if (copy === 0) {
        answer = splicer.skipRepeats(prefix, answer);
        counters.repeatedAnswers += splicer.skipped;
        machine.fuel -= splicer.skipped;
      }
      answers.note(target, (copy = splicer.splice(prefix, answer)));
      if (--machine.fuel < 0 || space.link(answer) === END_OF_ANSWERS) return answer;
    }
  };
}

import { decodeTerm, payloadOf, unify, type Cell, type Heap } from '@tabulog/terms';
import type { Entry, TableSpace } from '@tabulog/tries';
import { END_OF_ANSWERS, SubgoalFlag, type Subgoal, type Subgoals } from './subgoals.js';
import type { Tabling } from './tabling.js';

/**
 * Answer check/insert and answer return. The answers of a subgoal form a list in the order of their arrival, and a
 * reader's cursor is the last answer that it has taken, or 0.
 */
export class Answers {
  private readonly heap: Heap;
  private readonly space: TableSpace;
  private readonly subgoals: Subgoals;

  constructor(private readonly tabling: Tabling) {
    this.heap = tabling.machine.heap;
    ({ space: this.space, subgoals: this.subgoals } = tabling);
  }

  /** The answer after a cursor, or `END_OF_ANSWERS`. */
  next(subgoal: Subgoal, cursor: Entry): Entry {
    return cursor === 0 ? this.subgoals.firstAnswer(subgoal) : this.space.link(cursor);
  }

  /** Stores the bindings of a generator's factor. Says whether the scheduler must be told. */
  add(subgoal: Subgoal, factor: Cell): boolean {
    const { heap, space, subgoals, tabling } = this;
    if (subgoals.is(subgoal, SubgoalFlag.Complete)) return false;
    const width = subgoals.width(subgoal);
    const isPlain = this.isPlain(subgoal);
    if (!isPlain) tabling.sizeLimits.checkAnswer(factor, width);
    const answer = space.insert(subgoals.answers(subgoal), heap.cells, payloadOf(factor), width);
    const isNew = space.link(answer) === 0;
    if (isNew) this.append(subgoal, answer);
    else tabling.counters.repeatedAnswers++;
    return isPlain ? isNew : this.followUp(subgoal, answer, factor, isNew);
  }

  /** Whether an answer that the running derivation finds for the subgoal has only to be stored. */
  isPlain(subgoal: Subgoal): boolean {
    const { tabling } = this;
    return (
      !this.subgoals.is(subgoal, SubgoalFlag.Ground | SubgoalFlag.Conditional) &&
      tabling.delays.isEmpty &&
      tabling.listener === undefined &&
      !tabling.sizeLimits.limitsAnswers
    );
  }

  private followUp(subgoal: Subgoal, answer: Entry, factor: Cell, isNew: boolean): boolean {
    const { subgoals, tabling } = this;
    if (tabling.listener) this.trace(subgoal, factor, isNew);
    const isTrue = tabling.conditions.record(subgoal, answer, factor, isNew);
    if (!isTrue || !subgoals.is(subgoal, SubgoalFlag.Ground)) return isNew;
    subgoals.mark(subgoal, SubgoalFlag.Complete);
    return true;
  }

  append(subgoal: Subgoal, answer: Entry): void {
    const { space, subgoals } = this;
    const last = subgoals.lastAnswer(subgoal);
    if (last === 0) subgoals.setFirstAnswer(subgoal, answer);
    else space.setLink(last, answer);
    space.setLink(answer, END_OF_ANSWERS);
    subgoals.setLastAnswer(subgoal, answer);
    this.tabling.counters.answers++;
  }

  /** Binds a caller's factor to an answer. False if the answer has been withdrawn, and the caller must fail. */
  deliver(subgoal: Subgoal, answer: Entry, factor: Cell): boolean {
    const { subgoals, tabling } = this;
    this.bindTo(subgoal, answer, factor);
    if (!subgoals.is(subgoal, SubgoalFlag.Provisional)) return true;
    if (subgoals.is(subgoal, SubgoalFlag.Moded)) return tabling.aggregates.isCurrent(subgoal, answer);
    return tabling.conditions.assume(subgoal, answer, factor);
  }

  /** Binds a factor to an answer, whatever its truth. */
  bindTo(subgoal: Subgoal, answer: Entry, factor: Cell): void {
    const { heap, subgoals } = this;
    const width = subgoals.width(subgoal);
    const values = this.space.load(answer, subgoals.is(subgoal, SubgoalFlag.Moded) ? width + 1 : width);
    const terms = payloadOf(factor);
    const { cells } = heap;
    for (let index = 0; index < width; index++) {
      if (this.tabling.factoring) heap.bind(cells[terms + index], cells[values + index]);
      else unify(heap, cells[terms + index], cells[values + index]);
    }
  }

  /** Unlinks answers from a list that will get no more. A cursor that stands on one can still move on. */
  withdraw(subgoal: Subgoal, isWithdrawn: (answer: Entry) => boolean): void {
    const { space, subgoals } = this;
    let last = 0;
    for (let answer = subgoals.firstAnswer(subgoal); answer !== END_OF_ANSWERS; answer = space.link(answer)) {
      if (!isWithdrawn(answer)) last = answer;
      else if (last === 0) subgoals.setFirstAnswer(subgoal, space.link(answer));
      else space.setLink(last, space.link(answer));
    }
    subgoals.setLastAnswer(subgoal, last);
  }

  trace(subgoal: Subgoal, factor: Cell, isNew: boolean): void {
    const { tabling } = this;
    tabling.trace(
      isNew ? 'answer' : 'repeated-answer',
      subgoal,
      decodeTerm(this.heap, tabling.calls.goal(subgoal, factor)),
    );
  }
}

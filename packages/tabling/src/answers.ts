import { payloadOf, unify, variablesOf, type Cell, type Heap, type Term } from '@tabulog/terms';
import type { Entry, Table, TableSpace } from '@tabulog/tries';
import { decodeLettered } from './observation.js';
import { END_OF_ANSWERS, SubgoalFlag, type Subgoal, type Subgoals } from './subgoals.js';
import type { Tabling } from './tabling.js';
import { Truth } from './well-founded.js';

export interface ListedAnswer {
  readonly entry: Entry;
  readonly goal: Term;
  readonly template: Term;
  /** Once the subgoal is complete, such an answer is undefined. */
  readonly isConditional: boolean;
}

/** `ret(Variables...)`, as XSB's `get_call/3` gives it. */
export function returnTemplate(heap: Heap, goal: Cell): Cell {
  const { symbols } = heap;
  const variables = variablesOf(heap, goal);
  return variables.length === 0 ? symbols.atom('ret') : heap.compound(symbols.tuple(variables.length), variables);
}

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

  /** Stores the bindings of a generator's factor. Says whether the scheduler must be told. @internal */
  readonly add = (subgoal: Subgoal, factor: Cell): boolean => {
    const { heap, space, subgoals, tabling } = this;
    if (subgoals.is(subgoal, SubgoalFlag.Complete)) return false;
    const width = subgoals.width(subgoal);
    if (this.isPlain(subgoal)) return this.addPlain(subgoal, heap.cells, payloadOf(factor), width);
    tabling.sizeLimits.checkAnswer(factor, width);
    const answer = space.insert(subgoals.answers(subgoal), heap.cells, payloadOf(factor), width);
    const isNew = space.link(answer) === 0;
    this.note(subgoal, isNew ? answer : 0);
    return this.followUp(subgoal, answer, factor, isNew);
  };

  /** Stores the terms from `terms[at]` as an answer of a subgoal that `isPlain`. Says whether it is new. @internal */
  addPlain(subgoal: Subgoal, terms: Int32Array, at: number, width: number): boolean {
    const table = this.subgoals.answers(subgoal);
    const { splicer } = this.space;
    const answer = splicer ? splicer.add(table, terms, at, width) : this.insertNew(table, terms, at, width);
    this.note(subgoal, answer);
    return answer !== 0;
  }

  /** Takes note of a derivation, whose entry is 0 if it repeats an answer. @internal */
  note(subgoal: Subgoal, answer: Entry): void {
    if (answer === 0) this.tabling.counters.repeatedAnswers++;
    else this.append(subgoal, answer);
  }

  private insertNew(table: Table, terms: Int32Array, at: number, width: number): Entry {
    const answer = this.space.insert(table, terms, at, width);
    return this.space.link(answer) === 0 ? answer : 0;
  }

  /** Whether an answer that the running derivation finds for the subgoal has only to be stored. @internal */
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
    const isTrue = tabling.conditions.record(subgoal, answer, factor, isNew);
    if (tabling.listener) this.trace(subgoal, factor, isNew, !isTrue);
    if (!isTrue || !subgoals.is(subgoal, SubgoalFlag.Ground)) return isNew;
    subgoals.mark(subgoal, SubgoalFlag.Complete);
    return true;
  }

  /** @internal */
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
    if (subgoals.is(subgoal, SubgoalFlag.Moded)) return tabling.aggregates.assume(subgoal, answer);
    return tabling.conditions.assume(subgoal, answer, factor);
  }

  /** Binds a factor to an answer, whatever its truth. @internal */
  readonly bindTo = (subgoal: Subgoal, answer: Entry, factor: Cell): void => {
    const { heap, subgoals } = this;
    const width = subgoals.width(subgoal);
    const values = this.space.load(answer, subgoals.is(subgoal, SubgoalFlag.Moded) ? width + 1 : width);
    const terms = payloadOf(factor);
    const { cells } = heap;
    for (let index = 0; index < width; index++) {
      if (this.tabling.factoring) heap.bind(cells[terms + index], cells[values + index]);
      else unify(heap, cells[terms + index], cells[values + index]);
    }
  };

  /** Unlinks answers from a list that will get no more. A cursor that stands on one can still move on. @internal */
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

  /**
   * The answers that have not been withdrawn or replaced: the goal as each leaves it, and its return template.
   * @internal
   */
  list(subgoal: Subgoal): ListedAnswer[] {
    const { heap, space, tabling } = this;
    const found: ListedAnswer[] = [];
    const { boundary, top, trailTop } = heap;
    for (let entry = this.next(subgoal, 0); entry !== END_OF_ANSWERS; entry = space.link(entry)) {
      if (!this.isCurrent(subgoal, entry)) continue;
      const goal = tabling.calls.goal(subgoal);
      const template = returnTemplate(heap, goal);
      this.bindTo(subgoal, entry, tabling.factoring ? template : goal);
      const [goalTerm, templateTerm] = decodeLettered(heap, heap.list([goal, template])) as Term[];
      const isConditional = tabling.conditions.truth(subgoal, entry) !== Truth.True;
      found.push({ entry, goal: goalTerm, template: templateTerm, isConditional });
      Object.assign(heap, { boundary, top, trailTop });
    }
    return found;
  }

  /** How many answers `list` would give. @internal */
  count(subgoal: Subgoal): number {
    let count = 0;
    for (let entry = this.next(subgoal, 0); entry !== END_OF_ANSWERS; entry = this.space.link(entry)) {
      if (this.isCurrent(subgoal, entry)) count++;
    }
    return count;
  }

  private isCurrent(subgoal: Subgoal, answer: Entry): boolean {
    return !this.subgoals.is(subgoal, SubgoalFlag.Moded) || this.tabling.aggregates.isCurrent(subgoal, answer);
  }

  /** @internal */
  trace(subgoal: Subgoal, factor: Cell, isNew: boolean, isConditional = false): void {
    const { tabling } = this;
    tabling.trace(isNew ? 'answer' : 'repeated-answer', subgoal, tabling.calls.goal(subgoal, factor), isConditional);
  }
}

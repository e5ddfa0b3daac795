import { permissionError } from '@tabulog/terms';
import type { Entry } from '@tabulog/tries';
import { END_OF_ANSWERS, SubgoalFlag, type Subgoal } from './subgoals.js';
import type { Tabling } from './tabling.js';
import { Truth } from './well-founded.js';

/**
 * The provisional answers and delayed negations that a cut, `\+`, `findall/3` or a sum has acted on. That cannot be
 * taken back, so each must still hold when its subgoal completes.
 */
export class Reliances {
  /** Answers of each incomplete subgoal, and 0 for its negation. */
  private readonly bySubgoal = new Map<Subgoal, Set<Entry>>();

  constructor(private readonly tabling: Tabling) {}

  get isEmpty(): boolean {
    return this.bySubgoal.size === 0;
  }

  add(subgoal: Subgoal, answer: Entry): void {
    this.bySubgoal.set(subgoal, (this.bySubgoal.get(subgoal) ?? new Set()).add(answer));
  }

  forget(subgoal: Subgoal): void {
    if (!this.isEmpty) this.bySubgoal.delete(subgoal);
  }

  /** Throws unless all that was relied on holds. The subgoal's answers must be settled. */
  check(subgoal: Subgoal): void {
    const { tabling } = this;
    for (const answer of this.bySubgoal.get(subgoal) ?? []) {
      if (this.holds(subgoal, answer)) continue;
      if (!tabling.aggregates.isSum(subgoal)) throw tabling.lateAnswerError(subgoal);
      const advice = 'a partial sum was used; a sum must not depend on itself, so recur with the key bound';
      throw permissionError('access', 'sum_table', tabling.goalTerm(subgoal), advice);
    }
  }

  private holds(subgoal: Subgoal, answer: Entry): boolean {
    const { subgoals, aggregates, conditions } = this.tabling;
    if (subgoals.is(subgoal, SubgoalFlag.Moded)) return aggregates.isCurrent(subgoal, answer);
    if (answer !== 0) return conditions.truth(subgoal, answer) !== Truth.False;
    const first = subgoals.firstAnswer(subgoal);
    return first === END_OF_ANSWERS || conditions.truth(subgoal, first) !== Truth.True;
  }
}

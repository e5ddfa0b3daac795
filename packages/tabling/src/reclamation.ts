import { SubgoalFlag, type Subgoal } from './subgoals.js';
import type { Tabling } from './tabling.js';

/** How much of the choice stack one abolish pays for having searched. */
const CELLS_PER_ABOLISH = 512;

/** Abolishes tables. One that is being read or evaluated is hidden from new calls at the first safe moment. */
export class Reclamation {
  /** Hidden from new calls, but perhaps still being read. */
  private retired: Subgoal[] = [];
  private abolishesSinceReclaim = 0;

  constructor(private readonly tabling: Tabling) {}

  abolishAll(): void {
    const { declarations, subgoals } = this.tabling;
    this.abolish([...declarations.tabled.values()].flatMap((tabled) => subgoals.of(tabled)));
  }

  abolish(targets: readonly Subgoal[]): void {
    const { subgoals, machine } = this.tabling;
    for (const subgoal of targets) {
      if (subgoals.position(subgoal) === 0) this.retire(subgoal);
      else subgoals.mark(subgoal, SubgoalFlag.Doomed);
    }
    // Searching a deep stack for readers every time would make a loop of abolishes quadratic.
    if (++this.abolishesSinceReclaim * CELLS_PER_ABOLISH >= machine.choices.top) this.reclaim();
  }

  /** Hides a subgoal from new calls. Its space waits for the next `reclaim`. */
  retire(subgoal: Subgoal): void {
    this.unlink(subgoal);
    this.retired.push(subgoal);
  }

  /** Frees at once a subgoal that nothing reads or evaluates. */
  drop(subgoal: Subgoal): void {
    const { tabling } = this;
    if (tabling.listener) tabling.trace('drop', subgoal);
    this.unlink(subgoal);
    this.free(subgoal);
  }

  /** Frees the retired subgoals that no choice point reads. */
  reclaim(): void {
    if (this.retired.length === 0) return;
    this.abolishesSinceReclaim = 0;
    const { machine, completed } = this.tabling;
    const beingRead = new Set<Subgoal>();
    for (let choice = machine.choices.top; choice > 0; choice = machine.previousChoice(choice)) {
      if (completed.readers.has(machine.alternativeOf(choice))) beingRead.add(machine.slot(choice, 0));
    }
    for (const subgoal of this.retired) if (!beingRead.has(subgoal)) this.free(subgoal);
    this.retired = this.retired.filter((subgoal) => beingRead.has(subgoal));
  }

  private unlink(subgoal: Subgoal): void {
    const { subgoals, space } = this.tabling;
    const tabled = this.tabling.tabledOf(subgoal);
    subgoals.mark(subgoal, SubgoalFlag.Retired);
    this.tabling.dependencies.noteRemoval(subgoal);
    subgoals.unlist(tabled, subgoal);
    if (tabled.newest !== 0) {
      space.remove(tabled.calls, subgoals.call(subgoal));
    } else {
      space.abolish(tabled.calls);
      tabled.calls = 0;
    }
  }

  private free(subgoal: Subgoal): void {
    const { subgoals, space, conditions, aggregates, completed } = this.tabling;
    if (subgoals.is(subgoal, SubgoalFlag.Conditional)) conditions.forget(subgoal);
    if (subgoals.is(subgoal, SubgoalFlag.Moded)) aggregates.end(subgoal);
    this.tabling.reliances.forget(subgoal);
    completed.release(subgoal);
    space.abolish(subgoals.answers(subgoal));
    subgoals.release(subgoal);
  }
}

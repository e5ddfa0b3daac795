/**
 * Suspension-based tabling, after Chen and Warren, "Tabled Evaluation with Delaying for General Logic Programs",
 * and Sagonas and Swift, "An Abstract Machine for Tabled Execution of Fixed-Order Stratified Logic Programs".
 */
import { Tabling, type SchedulerDesign } from '@tabulog/tabling';
import { SlgScheduler } from './scheduler.js';

export interface SlgOptions {
  /**
   * `local`, the default, completes a subgoal before its caller gets any answer. `batched` gives the caller each
   * answer as it is found, so the first answers of an infinite table arrive.
   */
  readonly scheduling?: 'local' | 'batched' | undefined;
}

export function slg({ scheduling = 'local' }: SlgOptions = {}): SchedulerDesign {
  if (!['local', 'batched'].includes(scheduling)) {
    throw new TypeError(`scheduling must be 'local' or 'batched', not '${scheduling}'`);
  }
  return {
    name: scheduling === 'local' ? 'slg' : 'slg-batched',
    attach: (machine, options) =>
      new Tabling(machine, options, (tabling) => new SlgScheduler(tabling, scheduling === 'batched')),
  };
}

/**
 * Linear tabling: fixpoints by re-evaluation, with no stack ever frozen or copied.
 *
 * - looping alternative: a clause that has led to a call of an incomplete subgoal
 * - round: one pass of a leader over its looping alternatives
 * - stop alternative: the one at which a round began, and so ends
 */
import { Tabling, type Scheduler, type SchedulerDesign } from '@tabulog/tabling';
import { DraScheduler, OriginalDraScheduler } from './dra-scheduler.js';
import { SldtScheduler } from './sldt-scheduler.js';

function design(name: string, Kind: new (tabling: Tabling) => Scheduler): SchedulerDesign {
  return { name, attach: (machine, options) => new Tabling(machine, options, (tabling) => new Kind(tabling)) };
}

/** Dynamic reordering of alternatives, with the fix-point check at the leader only (Areias and Rocha). */
export function dra(): SchedulerDesign {
  return design('dra', DraScheduler);
}

/** For comparison: DRA with a partial fix-point at every call (Guo and Gupta). */
export function draOriginal(): SchedulerDesign {
  return design('dra-original', OriginalDraScheduler);
}

/** For comparison: a repeated call takes over the earlier call's remaining clauses (Zhou, Shen, Yuan and You). */
export function sldt(): SchedulerDesign {
  return design('sldt', SldtScheduler);
}

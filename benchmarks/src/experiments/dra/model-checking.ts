import { across, counted, fromScratch, ratio } from '../../harness/define.js';
import type { Column, Experiment } from '../../harness/experiment.js';
import { tallyClosure } from '../../inputs/graphs.js';
import { leaderElection, sieve, slidingWindow, transitions, type StateGraph } from '../../inputs/models.js';
import { closure } from '../../inputs/programs.js';
import { SCHEDULERS, schedulerColumns } from './paths.js';

/** With Table 1's ratios for i-protocol, leader election and sieve, the recursive clause being first and last. */
const MODELS: Record<string, { graph: (states: number) => StateGraph; first: number; last: number }> = {
  'sliding window': { graph: slidingWindow, first: 0.55, last: 0.56 },
  'leader election': { graph: (states) => leaderElection(7, states), first: 0.56, last: 0.51 },
  sieve: { graph: sieve, first: 0.53, last: 0.54 },
};

const STATES = { smoke: [20, 20, 20], quick: [100, 400, 150], paper: [476, 2500, 1500] };

const TIME: Column = {
  ...ratio('slg / dra', 'slg', 'dra'),
  paper: ({ model, definition }) => MODELS[model][definition === 'left_first' ? 'first' : 'last'],
};

export const draModelChecking: Experiment = {
  name: 'dra-model-checking',
  title: 'Table 1: left recursion over the transition graphs of three generated models',
  trials: (size) =>
    (['first', 'last'] as const).flatMap((position) => {
      const definition = `left_${position}`;
      const rows = Object.keys(MODELS).map((model, at) => ({ definition, model, states: STATES[size][at] }));
      return across(rows, SCHEDULERS, ({ model, states }, build) => ({
        build,
        program: () => closure('left', [], position) + transitions(MODELS[model].graph(states)),
        phases: { time: fromScratch('path(_,_)') },
        check: counted('path(_,_)', () => tallyClosure(MODELS[model].graph(states).edges)[0]),
      }));
    }),
  tables: [{ title: 'The time to find every path', columns: schedulerColumns(TIME) }],
  findings: [{ claim: 'Suspension is up to about twice as fast', column: TIME, atLeast: 0.4, atMost: 0.9 }],
};

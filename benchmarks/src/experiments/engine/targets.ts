import { MEGABYTE, across, figure, ratio } from '../../harness/define.js';
import type { Column, CommandTask, Experiment, Workload } from '../../harness/experiment.js';
import { cycle } from '../../inputs/graphs.js';
import { closure } from '../../inputs/programs.js';
import { facts } from '../../inputs/text.js';
import { PATH_WORKLOADS, computing, counting } from '../../inputs/workloads.js';

function tabulog(workload: Workload, ...flags: string[]): CommandTask {
  return { system: 'tabulog', workload, flags };
}

const DRA_OVER_SLG = ratio('dra / slg', 'dra', 'slg');

export const draWorkloads: Experiment = {
  name: 'dra-workloads',
  title: 'dra against slg on the nine path workloads, from cold',
  trials: (size) =>
    across(
      (size === 'smoke' ? ['path-right-cycle'] : Object.keys(PATH_WORKLOADS)).map((workload) => ({ workload })),
      { slg: 'slg', dra: 'dra' },
      ({ workload }, scheduler) => tabulog(PATH_WORKLOADS[workload], '--scheduler', scheduler),
    ),
  tables: [{ title: 'Time', columns: [figure('slg, ms', 'slg'), figure('dra, ms', 'dra'), DRA_OVER_SLG] }],
  hasTargets: true,
  findings: [
    { claim: 'Linear tabling keeps near suspension', column: DRA_OVER_SLG, atMost: 2.2 },
    { claim: 'Even at its worst', column: DRA_OVER_SLG, summary: 'most', atMost: 10 },
  ],
};

const BYTES_PER_ANSWER: Column = {
  heading: 'table bytes for an answer',
  value: (figures, { nodes }) => figures('default', 'tableBytes') / Number(nodes) ** 2,
};

export const closureSpace: Experiment = {
  name: 'closure-space',
  title: 'Table bytes for each answer, up to the 49 million of a 7,000-node cycle',
  trials: (size) =>
    across(
      (size === 'smoke' ? [30] : [1500, 7000]).map((nodes) => ({ nodes })),
      { default: true },
      ({ nodes }) =>
        tabulog(computing('aggregate_all(count, path(_,_), R)', nodes ** 2, () => closure('left', cycle(nodes)))),
    ),
  runs: 1,
  tables: [
    {
      title: 'The closure of a cycle',
      columns: [figure('ms', 'default'), figure('peak MB', 'default', 'peakBytes', MEGABYTE), BYTES_PER_ANSWER],
    },
  ],
  hasTargets: true,
  findings: [{ claim: 'Both complete, in small tables', column: BYTES_PER_ANSWER, summary: 'most', atMost: 32 }],
};

/** Each turn builds a structure that the next but one no longer needs. */
const CHURN = `loop(0, pair(Count, _), Count) :- !.
loop(N, pair(Count, _), Last) :- M is N - 1, Next is Count + 1, loop(M, pair(Next, [N, M]), Last).`;

const GROWTH = ratio('peak memory, all the turns / a tenth', 'all', 'tenth', 'peakBytes');

export const garbage: Experiment = {
  name: 'garbage',
  title: 'A deterministic loop that makes garbage 100 million times',
  trials: (size) =>
    across([{ turns: size === 'smoke' ? 100_000 : 100_000_000 }], { all: 1, tenth: 10 }, ({ turns }, divisor) =>
      tabulog(computing(`loop(${String(turns / divisor)}, pair(0, []), R)`, turns / divisor, () => CHURN)),
    ),
  runs: 1,
  tables: [
    { title: 'The loop', columns: [figure('ms', 'all'), figure('peak MB', 'all', 'peakBytes', MEGABYTE), GROWTH] },
  ],
  hasTargets: true,
  findings: [{ claim: 'It runs in constant memory', column: GROWTH, atMost: 1.1 }],
};

const HIGHER_ORDER = `:- hilog edge.
:- table closure(_)(_, _).
closure(Graph)(X, Z) :- closure(Graph)(X, Y), Graph(Y, Z).
closure(Graph)(X, Z) :- Graph(X, Z).`;

const HILOG_OVER_FIRST_ORDER = ratio('HiLog / first-order', 'hilog', 'first-order');

export const hilog: Experiment = {
  name: 'hilog',
  title: 'A HiLog closure against its first-order twin',
  trials: (size) =>
    across([{ nodes: size === 'smoke' ? 30 : 1500 }], { hilog: true, 'first-order': false }, ({ nodes }, isHilog) =>
      tabulog(
        isHilog
          ? counting('closure(edge)(_,_)', nodes ** 2, () => `${HIGHER_ORDER}\n${facts('edge', cycle(nodes))}`)
          : counting('path(_,_)', nodes ** 2, () => closure('left', cycle(nodes))),
      ),
    ),
  tables: [
    {
      title: 'The closure of a cycle',
      columns: [figure('HiLog, ms', 'hilog'), figure('first-order, ms', 'first-order'), HILOG_OVER_FIRST_ORDER],
    },
  ],
  hasTargets: true,
  findings: [{ claim: 'HiLog costs little', column: HILOG_OVER_FIRST_ORDER, atMost: 1.5 }],
};

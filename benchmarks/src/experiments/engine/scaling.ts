import { MEGABYTE, across } from '../../harness/define.js';
import type { Column, Experiment, Figures, Row, Workload } from '../../harness/experiment.js';
import { chain, cycle } from '../../inputs/graphs.js';
import { closure, game } from '../../inputs/programs.js';
import { facts, range } from '../../inputs/text.js';
import { computing, counting } from '../../inputs/workloads.js';

const count = (goal: string): string => `aggregate_all(count, (${goal}), R)`;

/** Workloads whose work is in proportion to `n`, which is even. */
const KINDS: Record<string, (n: number) => Workload> = {
  loading: (n) =>
    computing(count('item(_, _, _)'), n, () =>
      facts(
        'item',
        range(n).map((id) => [id, `name${String(id)}`, `f(${String(id)})`]),
      ),
    ),
  'a chain of subgoals': (n) =>
    computing(
      `depth(${String(n)}, R)`,
      n,
      () => `:- table depth/2.
depth(0, 0).
depth(N, D) :- N > 0, M is N - 1, depth(M, E), D is E + 1.`,
    ),
  'one component': (n) =>
    counting(
      'edge(X, _), marked(X, _)',
      n,
      () => `:- table marked/2.
marked(X, Mark) :- edge(X, Y), marked(Y, Mark).
marked(1, mark).
${facts('edge', cycle(n))}`,
    ),
  'one large table': (n) => counting('path(1, _)', n, () => closure('left', chain(n))),
  'stratified negation': (n) => counting('move(X, _), win(X)', n / 2, () => game(chain(n))),
  'a loop through negation': (n) => counting('move(X, _), call_tv(win(X), undefined)', n, () => game(cycle(n))),
  'assert and retract': (n) =>
    computing(
      count('churn'),
      n,
      () => `:- dynamic cell/2.
churn :- between(1, ${String(n)}, I), assertz(cell(I, I)), fail.
churn :- between(1, ${String(n)}, I), retract(cell(I, _)).`,
    ),
};

const UNITS = { smoke: 100, quick: 100_000, paper: 200_000 };
/** The smallest size shows what a process takes before any work. */
const VARIANTS = { idle: 0, once: 1, 'ten times': 10 };

const time = (figures: Figures, { work }: Row, variant: string): number =>
  figures(variant, work === 'loading' ? 'loadTime' : 'time');
const growth = (figures: Figures, variant: string): number =>
  (figures(variant, 'peakBytes') - figures('idle', 'peakBytes')) / MEGABYTE;

const TIME: Column = {
  heading: 'time, 10n / n',
  value: (all, row) => time(all, row, 'ten times') / time(all, row, 'once'),
};
const MEMORY: Column = { heading: 'memory, 10n / n', value: (all) => growth(all, 'ten times') / growth(all, 'once') };

export const scaling: Experiment = {
  name: 'scaling',
  title: 'Ten times the work: loading, subgoals, components, negation, assert and retract',
  trials: (size) =>
    across(
      Object.keys(KINDS).map((work) => ({ work, n: UNITS[size] })),
      size === 'smoke' ? { once: 1 } : VARIANTS,
      ({ work, n }, factor) => ({ system: 'tabulog' as const, workload: KINDS[work](Math.max(2, n * factor)) }),
    ),
  tables: [
    {
      title: 'Memory is the peak beyond that of an idle process',
      columns: [
        { heading: '10n, ms', value: (figures, row) => time(figures, row, 'ten times') },
        TIME,
        { heading: '10n, MB', value: (figures) => growth(figures, 'ten times') },
        MEMORY,
      ],
    },
  ],
  hasTargets: true,
  findings: [
    { claim: 'Time grows with the work', column: TIME, summary: 'most', atMost: 13 },
    { claim: 'Memory grows with the work', column: MEMORY, summary: 'most', atMost: 11 },
  ],
};

/** Sagonas, Swift and Warren, "XSB as an Efficient Deductive Database Engine". */
import { across, counted, figure, nearest, ratio } from '../../harness/define.js';
import type { Column, Experiment } from '../../harness/experiment.js';
import { tree } from '../../inputs/graphs.js';
import { game } from '../../inputs/programs.js';

const HEIGHTS = [6, 7, 8, 9, 10, 11];
/** A single game is over too soon to be timed. */
const REPEATS = 20;

/** With a row of Table 2. */
function overExistential(variant: string, paper: number[]): Column {
  return { ...ratio(`${variant} / e_tnot`, variant, 'e_tnot'), paper: ({ height }) => nearest(HEIGHTS, paper, height) };
}

const TNOT = overExistential('tnot', [4.5, 4.25, 7.6, 8.2, 15.4, 15.7]);
const PROLOG = overExistential('\\+', [0.3, 0.24, 0.22, 0.24, 0.24, 0.23]);

/** The paper's G(n): the calls that Prolog's negation makes on a tree of a given height. */
const CALLS: Column = {
  heading: 'subgoals, e_tnot',
  value: (figures) => figures('e_tnot', 'subgoals') / REPEATS,
  paper: ({ height }) => 2 ** (Math.floor(Number(height) / 2) + 2) - 3 + (Number(height) % 2),
};

export const xsbNegation: Experiment = {
  name: 'xsb-negation',
  title: 'Table 2: tnot, e_tnot and Prolog’s negation on a game over binary trees',
  trials: (size) =>
    across(
      (size === 'smoke' ? [3, 4] : HEIGHTS).map((height) => ({ height })),
      { tnot: 'tnot', e_tnot: 'e_tnot', '\\+': '\\+' } as const,
      ({ height }, negation) => ({
        build: {},
        program: () => game(tree(height), negation),
        phases: { time: { goal: `between(1, ${String(REPEATS)}, _), abolish_all_tables, once(win(1))` } },
        // The leaves are lost, and won and lost levels alternate above them.
        check: counted('member(Node, [1, 2, 3]), once(win(Node))', () => (height % 2 === 1 ? 1 : 2)),
      }),
    ),
  tables: [
    {
      title: 'Deciding the game',
      columns: [
        figure('e_tnot, µs', 'e_tnot', 'time', REPEATS / 1000),
        TNOT,
        PROLOG,
        figure('subgoals, tnot', 'tnot', 'subgoals', REPEATS),
        CALLS,
      ],
    },
  ],
  chart: {
    title: 'Three kinds of negation on a game tree, by its height',
    axis: 'time over that of existential negation',
    columns: [TNOT, PROLOG],
  },
  findings: [
    {
      claim: 'On large trees tnot is many times slower',
      column: TNOT,
      where: ({ height }) => Number(height) >= 10,
      atLeast: 4,
    },
    { claim: 'Prolog’s negation is faster still', column: PROLOG, atMost: 0.5 },
  ],
};

import { counted } from '../../harness/define.js';
import type { Experiment } from '../../harness/experiment.js';
import { dataSet } from '../../inputs/molecules.js';
import { designColumns, designTrials, type PaperRow } from './designs.js';

/** Pred tables the background predicates, and Conj each conjunction of literals. The ratios are Table 2's averages. */
const STRATEGIES: Record<string, { tabled: string; paper: PaperRow }> = {
  Pred: { tabled: 'atm/4, bond/4', paper: [0.79, 1.31, 1.36, 0.6, 1.04, 1.14, 1.07] },
  Conj: { tabled: 'matches/3', paper: [0.46, 1.41, 1.55, 0.31, 1.07, 1.16, 1.01] },
};

const COVERAGE = `
covers :- hypothesis(Body), molecule(M), matches(M, Body, _).
matches(M, [start(Element)], [A]) :- atm(M, A, Element, _).
matches(M, [bonded(Type, Element)|Earlier], [B, A|Atoms]) :-
    matches(M, Earlier, Matched), Matched = [A|Atoms], bond(M, A, B, Type), atm(M, B, Element, _).`;

const INPUTS = {
  smoke: { molecules: 2, depth: 1 },
  quick: { molecules: 30, depth: 3 },
  paper: { molecules: 300, depth: 4 },
};

const { terms, tables } = designColumns(({ strategy }) => STRATEGIES[strategy].paper);

export const globalTrieIlp: Experiment = {
  name: 'global-trie-ilp',
  title: 'Table 2: the Pred and Conj strategies of an inductive learner, on generated molecules',
  trials: (size) => {
    const { molecules, depth } = INPUTS[size];
    const rows = Object.keys(STRATEGIES).map((strategy) => ({ strategy, molecules }));
    return designTrials(rows, 'covers', ({ strategy }) => ({
      program: () => `:- table ${STRATEGIES[strategy].tabled}.${COVERAGE}\n${dataSet(molecules, depth).text}`,
      check: counted('covers', () => dataSet(molecules, depth).matches()),
    }));
  },
  tables,
  findings: [
    ...Object.keys(STRATEGIES).map((name) => ({
      claim: `GT-T saves memory under ${name}`,
      column: terms.memory,
      where: ({ strategy }: Record<string, unknown>) => strategy === name,
      atMost: 0.8,
    })),
    { claim: 'GT-T stores in about the time of local tries', column: terms.store, atMost: 1.25 },
    { claim: 'GT-T loads in about the time of local tries', column: terms.load, atMost: 1.25 },
  ],
};

import { counted } from '../../harness/define.js';
import type { Experiment, Row } from '../../harness/experiment.js';
import { sharedTerms, sharedTermsAnswers } from '../../inputs/programs.js';
import { range } from '../../inputs/text.js';
import { designColumns, designTrials, type PaperRow } from './designs.js';

const repeated = (item: number, count: number): string => Array<number>(count).fill(item).join(',');
const structure = (arity: number) => (n: number) => `f(${repeated(n, arity)})`;
const list = (length: number) => (n: number) => `[${repeated(n, length)}]`;

/** Each with its row of Table 1. */
const KINDS: Record<string, { term: (n: number) => string; paper: PaperRow }> = {
  integers: { term: String, paper: [1.08, 1.56, 1.3, 1, 1.32, 1.18, 1.69] },
  atoms: { term: (n) => `a${String(n)}`, paper: [1.08, 1.54, 1.41, 1, 1.26, 1.24, 1.54] },
  'f/1': { term: structure(1), paper: [1.08, 1.35, 1.33, 1, 1.28, 1.11, 1.88] },
  'f/2': { term: structure(2), paper: [0.58, 1.25, 1.37, 0.5, 1.11, 1.18, 1.58] },
  'f/4': { term: structure(4), paper: [0.33, 1.21, 1.35, 0.25, 1.07, 1.16, 1.14] },
  'f/6': { term: structure(6), paper: [0.25, 1.12, 1.29, 0.17, 1.01, 1.05, 1.08] },
  'lists of 1': { term: list(1), paper: [0.58, 1.32, 1.44, 0.5, 1.17, 1.21, 1.29] },
  'lists of 2': { term: list(2), paper: [0.33, 1.06, 1.55, 0.25, 0.93, 1.2, 1.48] },
  'lists of 4': { term: list(4), paper: [0.2, 1.1, 1.57, 0.13, 0.81, 1.01, 1.28] },
  'lists of 6': { term: list(6), paper: [0.16, 1.02, 1.05, 0.08, 0.71, 0.58, 0.68] },
};

const TERMS = { smoke: 4, quick: 80, paper: 1000 };

const { calls, terms, tables } = designColumns(({ kind }) => KINDS[kind].paper);
const isAtomic = ({ kind }: Row): boolean => kind === 'integers' || kind === 'atoms';
const isLarge = ({ kind }: Row): boolean => /[46]$/.test(String(kind));

export const globalTrieTerms: Experiment = {
  name: 'global-trie-terms',
  title: 'Table 1: ten kinds of term by memory, store, load and compiled load',
  trials: (size) =>
    designTrials(
      Object.keys(KINDS).map((kind) => ({ kind, terms: TERMS[size] })),
      'probe',
      (row) => ({
        program: () => sharedTerms(range(row.terms).map(KINDS[row.kind].term)),
        check: counted('probe', () => sharedTermsAnswers(row.terms)),
      }),
    ),
  tables,
  chart: {
    title: 'The global trie for terms (GT-T) against local tries',
    axis: 'ratio to local tries: below 1, GT-T is smaller or faster',
    columns: Object.values(terms),
  },
  findings: [
    {
      claim: 'GT-T stores large terms in a fraction of the memory',
      column: terms.memory,
      where: isLarge,
      atMost: 0.35,
    },
    { claim: 'So does GT-CA', column: calls.memory, where: isLarge, atMost: 0.5 },
    { claim: 'GT-T costs no memory on atomic terms', column: terms.memory, where: isAtomic, atMost: 1.1 },
    { claim: 'GT-T stores in about the time of local tries', column: terms.store, atMost: 1.25 },
    { claim: 'GT-T loads in about the time of local tries', column: terms.load, atMost: 1.25 },
    { claim: 'Compiled, GT-T loads more slowly than local tries', column: terms.compiled, atLeast: 1.1 },
  ],
};

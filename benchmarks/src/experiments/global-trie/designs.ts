/** What the two tables of Costa, Raimundo and Rocha, "A Term-Based Global Trie for Tabled Logic Programs", share. */
import type { EngineOptions } from 'tabulog';
import { MEGABYTE, across, figure, fromScratch, ratio } from '../../harness/define.js';
import type { Column, EngineTask, Row, Table, Trial } from '../../harness/experiment.js';

const DESIGNS: Record<string, EngineOptions> = {
  trie: { tables: 'trie', compiledTries: false },
  'gt-ca': { tables: 'gt-ca', compiledTries: false },
  'gt-t': { tables: 'gt-t', compiledTries: false },
  'trie compiled': { tables: 'trie', compiledTries: { eager: true } },
  'gt-t compiled': { tables: 'gt-t', compiledTries: { eager: true } },
};

/** Storing is the goal's first run, and loading its second. */
export function designTrials<R extends Row>(
  rows: readonly R[],
  goal: string,
  input: (row: R) => Pick<EngineTask, 'program' | 'check'>,
): Trial[] {
  return across(rows, DESIGNS, (row, build): EngineTask => {
    if (build.compiledTries) return { ...input(row), build, prepare: goal, phases: { load: { goal } } };
    return { ...input(row), build, phases: { store: fromScratch(goal), load: { goal } } };
  });
}

/** Ratios to local tries: memory, store and load under GT-CA, then these and compiled load under GT-T. */
export type PaperRow = readonly [number, number, number, number, number, number, number];

type Measures = Record<'memory' | 'store' | 'load', Column>;

export interface DesignColumns {
  readonly calls: Measures;
  readonly terms: Measures & { readonly compiled: Column };
  readonly tables: readonly Table[];
}

export function designColumns(paperRow: (row: Row) => PaperRow): DesignColumns {
  const beside = (column: Column, at: number): Column => ({ ...column, paper: (row) => paperRow(row)[at] });
  const measures = (design: string, first: number): Measures => ({
    memory: beside(ratio('memory', design, 'trie', 'tableBytes'), first),
    store: beside(ratio('store', design, 'trie', 'store'), first + 1),
    load: beside(ratio('load', design, 'trie', 'load'), first + 2),
  });
  const calls = measures('gt-ca', 0);
  const compiled = beside(ratio('compiled load', 'gt-t compiled', 'trie compiled', 'load'), 6);
  const terms = { ...measures('gt-t', 3), compiled };
  const local = [
    figure('memory, MB', 'trie', 'tableBytes', MEGABYTE),
    figure('store, ms', 'trie', 'store'),
    figure('load, ms', 'trie', 'load'),
    figure('compiled load, ms', 'trie compiled', 'load'),
  ];
  const tables = [
    { title: 'Local tries', columns: local },
    { title: 'GT-CA over local tries', columns: Object.values(calls) },
    { title: 'GT-T over local tries', columns: Object.values(terms) },
  ];
  return { calls, terms, tables };
}

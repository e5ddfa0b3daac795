/** What passes between the page and a worker. Terms are already text, and are never read as anything else. */
import type { Dependency, Statistics, SubgoalNode, TableNode, TablesName, TraceKind } from 'tabulog';
import type { SchedulerKey } from './builds.js';

export interface Job {
  readonly program: string;
  readonly query: string;
  readonly scheduler: SchedulerKey;
  readonly tables: TablesName;
}

export interface Problem {
  readonly source: 'program' | 'query';
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly line: number;
  readonly column: number;
}

export interface ShownAnswer {
  readonly text: string;
  /** `conditional` until the table is complete; then it is true, undefined or gone. */
  readonly truth: 'true' | 'undefined' | 'conditional';
}

/** A subgoal at one step. */
export interface Table {
  readonly state: SubgoalNode['state'];
  readonly answers: readonly ShownAnswer[];
  readonly loopingClauses: readonly string[];
}

/** The state just after an event. Subgoals are numbered as in `Recording.goals`. */
export interface Step {
  /** A `subgoal` step stands for the first call too. `solution` is an answer of the query itself. */
  readonly kind: TraceKind | 'start' | 'solution' | 'end';
  readonly subgoal?: number | undefined;
  readonly caller?: number | undefined;
  readonly term?: string | undefined;
  readonly conditional?: boolean | undefined;
  readonly statistics: Statistics;
  /** By subgoal, for those called so far. */
  readonly tables: readonly Table[];
  /** How many of the recording's dependencies, and of the query's answers, exist by now. */
  readonly dependencies: number;
  readonly solutions: number;
  /** Which of the recording's trie nodes exist now. */
  readonly trieNodes: readonly number[];
}

/** A node that is in the table space at some step. */
export interface TrieNode extends TableNode {
  readonly parent: number | undefined;
  /** Where a reference points, in the global trie. */
  readonly target: number | undefined;
}

export interface Recording {
  readonly steps: readonly Step[];
  readonly goals: readonly string[];
  readonly dependencies: readonly Dependency[];
  /** Undefined if there are too many to draw. */
  readonly trieNodes: readonly TrieNode[] | undefined;
}

export interface PredicateSummary {
  readonly predicate: string;
  readonly subgoals: number;
  readonly answers: number;
}

/** All that is known of a run. Each report replaces the one before. */
export interface Report {
  readonly status: 'running' | 'done' | 'failed' | 'stopped';
  readonly error?: string | undefined;
  readonly problems: readonly Problem[];
  readonly output: string;
  /** The first few. */
  readonly answers: readonly ShownAnswer[];
  readonly counts: Readonly<Record<'true' | 'undefined', number>>;
  readonly milliseconds: number;
  readonly statistics?: Statistics | undefined;
  /** At the end, a recording if the run was small and a summary if not. Neither if it failed before any tabled call. */
  readonly recording?: Recording | undefined;
  readonly summary?: readonly PredicateSummary[] | undefined;
}

export const NOTHING_YET: Report = {
  status: 'running',
  problems: [],
  output: '',
  answers: [],
  counts: { true: 0, undefined: 0 },
  milliseconds: 0,
};

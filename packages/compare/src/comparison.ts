import type { Statistics } from 'tabulog';

/** Where and when figures were taken. */
export interface Environment {
  /** ISO 8601, in UTC. */
  readonly date: string;
  readonly tabulog: string;
  readonly node: string;
  readonly v8: string;
  readonly system: string;
  readonly processor: string;
  readonly cores: number;
  readonly memoryBytes: number;
}

/** Elapsed milliseconds of the query alone, without start-up or loading. */
export interface Timing {
  readonly median: number;
  readonly min: number;
  readonly max: number;
  /** One for each process, in the order run. */
  readonly samples: readonly number[];
}

/** How the set of a build's answers stands to that of the reference build. */
export interface AnswerCheck {
  readonly true: number;
  readonly undefined: number;
  readonly agrees: boolean;
  /** Answers that only the reference has with that truth value. */
  readonly missing: number;
  /** Answers that only this build has with that truth value. */
  readonly extra: number;
  /** A few of each, written out, if they came early enough to have been kept. */
  readonly missingExamples: readonly string[];
  readonly extraExamples: readonly string[];
}

export interface FinishedRow {
  readonly build: string;
  readonly status: 'finished';
  readonly answers: AnswerCheck;
  /** It has fewer samples than were asked for if the time limit came first. */
  readonly milliseconds: Timing;
  /** The median over the baseline's. Absent if the baseline did not finish. */
  readonly ratio?: number | undefined;
  readonly loadMilliseconds: number;
  readonly peakProcessBytes: number;
  /** The counters are the query's own. The sizes are those at its end. */
  readonly statistics: Statistics;
}

export interface UnfinishedRow {
  readonly build: string;
  readonly status: 'timeout' | 'error';
  readonly message: string;
  /** Present if the build gave all its answers before a timed run went wrong. */
  readonly answers?: AnswerCheck | undefined;
}

export type Row = FinishedRow | UnfinishedRow;

export interface ProgramPart {
  readonly name: string;
  /** The beginning of its text. An image has none. */
  readonly excerpt?: string | undefined;
  readonly isCutShort: boolean;
}

/** Plain data, which `JSON.stringify` keeps whole. */
export interface Comparison {
  /** The version of this format. */
  readonly version: 1;
  readonly environment: Environment;
  readonly program: readonly ProgramPart[];
  readonly query: string;
  readonly runs: number;
  /** The time limit of each build. */
  readonly seconds: number;
  readonly baseline: string;
  /** The build that answers were checked against: the baseline, or else the first that gave all its answers. */
  readonly reference?: string | undefined;
  /** Whether the builds that gave all their answers gave the same. */
  readonly agree: boolean;
  readonly rows: readonly Row[];
}

export function finishedRows({ rows }: Comparison): FinishedRow[] {
  return rows.filter((row) => row.status === 'finished');
}

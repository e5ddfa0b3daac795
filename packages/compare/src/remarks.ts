import { finishedRows, type AnswerCheck, type Comparison, type Environment } from './comparison.js';
import { countOf, formatBytes, formatCount } from './units.js';

/** Whether the answers agree, and where they do not. */
export function describeAnswers({ rows, reference, agree }: Comparison): string[] {
  const checked = rows.flatMap(({ build, answers }) => (answers ? [{ build, answers }] : []));
  const standard = checked.find(({ build }) => build === reference);
  if (!standard) return ['No build finished.'];
  const counts = describeCounts(standard.answers);
  if (checked.length === 1) return [`${standard.build} gives ${counts}, with no other build to check them against.`];
  if (agree) return [`${countOf(checked.length, 'build')} agree on ${counts}.`];
  return [
    `The answers DIFFER. ${standard.build} gives ${counts}.`,
    ...checked.flatMap(({ build, answers }) => [
      ...describeDifference(`${build} lacks`, answers.missing, answers.missingExamples),
      ...describeDifference(`${build} adds`, answers.extra, answers.extraExamples),
    ]),
  ];
}

function describeCounts(answers: AnswerCheck): string {
  if (answers.undefined === 0) return countOf(answers.true, 'answer');
  return `${formatCount(answers.true)} true and ${countOf(answers.undefined, 'undefined answer')}`;
}

function describeDifference(opening: string, count: number, examples: readonly string[]): string[] {
  if (count === 0) return [];
  const shown = examples.length === 0 ? '.' : `${examples.length < count ? ', such as' : ':'} ${examples.join('; ')}`;
  return [`${opening} ${countOf(count, 'answer')}${shown}`];
}

/** What went wrong, said once for all the builds that it happened to. */
export function describeTroubles(comparison: Comparison): string[] {
  const builds = new Map<string, string[]>();
  const note = (build: string, message: string): void => {
    builds.set(message, [...(builds.get(message) ?? []), build]);
  };
  for (const row of comparison.rows) if (row.status !== 'finished') note(row.build, row.message);
  for (const { build, milliseconds } of finishedRows(comparison)) {
    const { length } = milliseconds.samples;
    if (length < comparison.runs) note(build, `the time limit left room for only ${countOf(length, 'timed run')}`);
  }
  return [...builds].map(([message, names]) => `${names.join(', ')}: ${message}`);
}

export function describeMethod({ runs, baseline }: Comparison): string {
  const time =
    runs === 1 ? 'one run in a fresh process' : `the median of ${String(runs)} runs, each in a fresh process`;
  return `Time is ${time}. The ratio is to ${baseline}; lower is faster.`;
}

export function describeEnvironment({ tabulog, node, processor, cores, memoryBytes, system }: Environment): string {
  return `Tabulog ${tabulog}, Node ${node}, ${system}, ${processor}, ${countOf(cores, 'core')}, ${formatBytes(memoryBytes)}.`;
}

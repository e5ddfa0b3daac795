import { csvFormat } from 'd3-dsv';
import type { Comparison, Row } from './comparison.js';

/** A record for each timed run, and one for each build that had none. Each carries the versions and the hardware. */
export function toCsv({ rows, query, baseline, environment }: Comparison): string {
  const { memoryBytes: machineBytes, ...machine } = environment;
  const records = rows.flatMap(recordsOf);
  const context = { query, baseline, ...machine, machineBytes };
  const columns = new Set([...records.flatMap((record) => Object.keys(record)), ...Object.keys(context)]);
  const whole = records.map((record): Record<string, unknown> => ({ ...record, ...context }));
  return `${csvFormat(whole, [...columns])}\n`;
}

function recordsOf(row: Row): object[] {
  const { build, status, answers } = row;
  const outcome = {
    build,
    status,
    message: row.status === 'finished' ? undefined : row.message,
    agrees: answers?.agrees,
    trueAnswers: answers?.true,
    undefinedAnswers: answers?.undefined,
  };
  if (row.status !== 'finished') return [outcome];
  const { milliseconds: timing, ratio, loadMilliseconds, peakProcessBytes, statistics } = row;
  return timing.samples.map((milliseconds, index) => ({
    ...outcome,
    run: index + 1,
    milliseconds,
    medianMilliseconds: timing.median,
    ratio,
    loadMilliseconds,
    peakProcessBytes,
    ...statistics,
  }));
}

import { COST_COLUMNS, COUNTER_COLUMNS, type Column } from './columns.js';
import { finishedRows, type Comparison, type Row } from './comparison.js';
import { describeAnswers, describeEnvironment, describeMethod, describeTroubles } from './remarks.js';

/** The tables and remarks that `tabulog compare` prints. */
export function toText(comparison: Comparison): string {
  const finished = finishedRows(comparison);
  const paragraphs = [
    table(comparison.rows, COST_COLUMNS),
    finished.length === 0 ? [] : table(finished, COUNTER_COLUMNS),
    describeTroubles(comparison),
    [...describeAnswers(comparison), describeMethod(comparison), describeEnvironment(comparison.environment)],
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}

function table(rows: readonly Row[], columns: readonly Column[]): string[] {
  const lines = [
    ['build', ...columns.map(({ heading }) => heading)],
    ...rows.map((row) => [
      row.build,
      ...(row.status === 'finished' ? columns.map(({ cell }) => cell(row)) : [row.status]),
    ]),
  ];
  const widths = lines[0].map((_, at) => Math.max(...lines.map((cells) => cells.at(at)?.length ?? 0)));
  return lines.map((cells) =>
    cells.map((cell, at) => (at === 0 ? cell.padEnd(widths[at]) : cell.padStart(widths[at]))).join('  '),
  );
}

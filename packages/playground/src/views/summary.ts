import { figure, html } from '../dom.js';
import type { PredicateSummary, Report } from '../report.js';

const KILOBYTE = 1024;

/** Stands in for the drawings of a large run. */
export function summaryView(
  { statistics, milliseconds }: Report,
  predicates: readonly PredicateSummary[],
): HTMLElement[] {
  const row = (cell: 'th' | 'td', ...contents: (Node | string)[]): HTMLElement =>
    html('tr', {}, ...contents.map((content) => html(cell, {}, content)));
  const rows = predicates.map(({ predicate, subgoals, answers }) =>
    row('td', html('code', {}, predicate), figure(subgoals), figure(answers)),
  );
  const kilobytes = figure((statistics?.tableBytes ?? 0) / KILOBYTE);
  const note = `This run is too large to step through. It took ${figure(milliseconds)} ms, and its tables take ${kilobytes} KB.`;
  const table = html(
    'table',
    { class: 'summary' },
    html('thead', {}, row('th', 'predicate', 'subgoals', 'answers')),
    html('tbody', {}, ...rows),
  );
  return [html('h3', {}, 'Summary'), html('p', { class: 'note' }, note), ...(rows.length > 0 ? [table] : [])];
}

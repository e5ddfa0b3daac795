import { counted, figure, html } from '../dom.js';
import type { Report, ShownAnswer } from '../report.js';

export function answerChip({ text, truth }: ShownAnswer, extraClass = ''): HTMLElement {
  const chip = html('li', { class: `chip ${truth} ${extraClass}` }, html('code', {}, text));
  if (truth !== 'true' || text === '') chip.append(text && ' ', html('em', {}, truth));
  return chip;
}

function headline({ status, counts, milliseconds }: Report): string {
  const found = [
    ...(counts.true > 0 ? [counted(counts.true, counts.undefined > 0 ? 'true answer' : 'answer')] : []),
    ...(counts.undefined > 0 ? [counted(counts.undefined, 'undefined answer')] : []),
  ].join(', ');
  const seconds = (milliseconds / 1000).toFixed(1);
  if (status === 'done') return found || 'No answers: the query is false';
  if (status === 'failed') return found ? `${found}, then an error` : 'Error';
  const progress = status === 'running' ? `Running for ${seconds} s` : 'Stopped';
  return found ? `${progress}, with ${found} so far` : progress;
}

/** The outcome of the query. Answers beyond the first `delivered` are yet to come at this step. */
export function answersView(report: Report, delivered: number): HTMLElement[] {
  const { answers, counts, error, output } = report;
  const chips = answers.map((answer, index) => answerChip(answer, index < delivered ? '' : 'to-come'));
  const hidden = counts.true + counts.undefined - answers.length;
  if (hidden > 0) chips.push(html('li', { class: 'note' }, `and ${figure(hidden)} more`));
  return [
    html('h2', { class: 'headline' }, headline(report)),
    ...(chips.length > 0 ? [html('ul', { class: 'chips', 'aria-label': 'Answers' }, ...chips)] : []),
    ...(error === undefined ? [] : [html('p', { class: 'failure', role: 'alert' }, error)]),
    ...(output === '' ? [] : [html('pre', { class: 'output', 'aria-label': 'Output' }, output)]),
  ];
}

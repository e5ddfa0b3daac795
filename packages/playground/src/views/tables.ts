import { html } from '../dom.js';
import type { Recording, Step } from '../report.js';
import { answerChip } from './answers.js';

export function tablesView({ goals }: Recording, step: Step): HTMLElement[] {
  const rows = step.tables.map(({ state, answers, loopingClauses }, subgoal) => {
    const isCurrent = subgoal === step.subgoal;
    const isAnswered = isCurrent && (step.kind === 'answer' || step.kind === 'repeated-answer');
    const chips = answers.map((answer) => answerChip(answer, isAnswered && answer.text === step.term ? 'current' : ''));
    if (chips.length === 0 && state === 'complete') chips.push(html('li', { class: 'note' }, 'no answers'));
    const loops = loopingClauses.map((clause) => html('p', { class: 'loop' }, 'looping: ', html('code', {}, clause)));
    return html(
      'li',
      { class: `${state} ${isCurrent ? 'current' : ''}` },
      html('code', {}, goals[subgoal]),
      html('span', { class: 'state' }, state),
      html('ul', { class: 'chips' }, ...chips),
      ...loops,
    );
  });
  return [html('h3', {}, 'Tables'), html('ul', { class: 'tables' }, ...rows)];
}

import { createEngine } from 'tabulog';

export const SCHEDULERS = {
  slg: {},
  'slg, batched': { scheduling: 'batched' },
  dra: { scheduler: 'dra' },
  'dra-original': { scheduler: 'dra-original' },
  sldt: { scheduler: 'sldt' },
};

/** The schedulers that are meant for real work, as rows for `describe.each`. */
export const MAIN_SCHEDULERS = Object.entries(SCHEDULERS).slice(0, 3);

export function load(program, options = {}) {
  const engine = createEngine({ errorOutput: () => undefined, ...options });
  engine.consult(program);
  return engine;
}

/** Each answer as the values of its variables, with `?` after an undefined one, in the order given. */
export function answers(engine, query) {
  return [...engine.query(query)].map(({ bindings, truth }) => {
    const values = Object.values(bindings).map((value) => engine.format(value));
    return (values.join() || 'yes') + (truth === 'true' ? '' : '?');
  });
}

export function sortedAnswers(engine, query) {
  return answers(engine, query).sort();
}

export function facts(name, rows) {
  return rows.map((row) => `${name}(${row.join()}).`).join('\n');
}

export function range(count) {
  return Array.from({ length: count }, (_, index) => index + 1);
}

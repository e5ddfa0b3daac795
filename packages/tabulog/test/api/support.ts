import { createEngine, type Engine, type EngineOptions, type Query } from 'tabulog';

export const PATH = `
  :- table path/2.
  path(X, Z) :- path(X, Y), edge(Y, Z).
  path(X, Z) :- edge(X, Z).
`;

export const SCHEDULERS: [string, EngineOptions][] = [
  ['slg', {}],
  ['batched', { scheduling: 'batched' }],
  ['dra', { scheduler: 'dra' }],
];

export function engineWith(program: string, options?: EngineOptions): Engine {
  const engine = createEngine(options);
  engine.consult(program);
  return engine;
}

/** The sorted values of X. */
export function xs(query: Query) {
  return query
    .all()
    .map(({ bindings }) => bindings.X)
    .sort();
}

export function thrown(action: () => unknown): unknown {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}

export function delay(milliseconds = 0) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

import type { Cell } from '@tabulog/terms';
import type { BuiltinOptions, Database } from '@tabulog/wam';
import { CURRENT } from './streams.js';

/** For the predicates of ISO, which programs may not redefine. */
export const ISO = { locked: true } as const;

/** Defines a predicate with `arity` arguments that uses the current stream, and its twin that takes a stream first. */
export function defineStreamPair(
  database: Database,
  name: string,
  arity: 0 | 1 | 2,
  builtin: (stream: Cell, first: Cell, second: Cell) => boolean,
  options?: BuiltinOptions,
): void {
  database.defineBuiltin(name, arity, (first, second) => builtin(CURRENT, first, second), options);
  database.defineBuiltin(name, arity + 1, builtin, options);
}

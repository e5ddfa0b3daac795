import type { Term } from '@tabulog/terms';

/** The value of each variable of a query whose name does not start with an underscore. */
export type Bindings = Record<string, Term>;

export interface Answer<Values = Bindings> {
  readonly bindings: Values;
  /** `undefined` when the answer rests on a loop through negation. It is then neither true nor false. */
  readonly truth: 'true' | 'undefined';
  /** For an undefined answer, if the query asked for `residual`: the goals that it rests on. */
  readonly delays?: readonly Term[];
  /** With `delays`: the clauses, each `Head :- Body`, that leave those goals undefined. */
  readonly residual?: readonly Term[];
}

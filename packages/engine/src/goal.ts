import type { Context } from '@tabulog/builtins';
import { parseTerm } from '@tabulog/syntax';
import type { SourcePosition, Term, Variable } from '@tabulog/terms';

/** The text of a query, read. */
export interface Goal {
  readonly term: Term;
  /** The variables that answers report. */
  readonly shown: readonly Variable[];
  /** The variables that stand for the values of a template. */
  readonly holes: readonly Variable[];
  readonly position: SourcePosition;
}

export function readGoal(context: Context, pieces: readonly string[]): Goal {
  const names = pieces.slice(1).map((_, index) => `_Value${String(index)}_`);
  const text = pieces.map((piece, index) => (index === 0 ? piece : ` ${names[index - 1]} ${piece}`)).join('');
  const { term, variables, position } = parseTerm(text, { ...context.syntax, file: 'query' });
  const holes = names.map((name) => {
    const hole = variables.find((variable) => variable.name === name);
    if (!hole) throw new TypeError('a value in a query template cannot stand inside quotes or a comment');
    return hole;
  });
  return { term, shown: variables.filter(({ name }) => !name.startsWith('_')), holes, position };
}

import { copyTerm, isPointer, smallInteger, unify, variablesOf, type Cell } from '@tabulog/terms';
import type { Machine } from '@tabulog/wam';
import { expectInteger, expectPartialList } from '../arguments.js';

/** Finding, renaming and numbering the variables of a term. */
export function defineVariables({ database, heap, symbols }: Machine): void {
  const copy = (term: Cell, result: Cell): boolean =>
    unify(heap, result, isPointer(term) ? copyTerm(heap, term) : term);
  database.defineBuiltin('copy_term', 2, copy, { locked: true });
  database.defineBuiltin('duplicate_term', 2, copy);

  const termVariables = (term: Cell, list: Cell): boolean => {
    expectPartialList(heap, list);
    return unify(heap, list, heap.list(variablesOf(heap, term)));
  };
  database.defineBuiltin('term_variables', 2, termVariables, { locked: true });
  database.defineBuiltin('term_variables', 3, (term, list, tail) =>
    unify(heap, list, heap.list(variablesOf(heap, term), tail)),
  );

  /** Returns the first number that is left. */
  const numberVariables = (term: Cell, start: Cell): Cell => {
    expectInteger(heap, start);
    const functor = symbols.functor('$VAR', 1);
    let next = BigInt(symbols.integerValue(start));
    for (const variable of variablesOf(heap, term))
      heap.bind(variable, heap.compound(functor, [symbols.integer(next++)]));
    return symbols.integer(next);
  };
  database.defineBuiltin('numbervars', 3, (term, start, end) => unify(heap, end, numberVariables(term, start)));
  database.defineBuiltin('numbervars', 1, (term) => {
    numberVariables(term, smallInteger(0));
    return true;
  });
}

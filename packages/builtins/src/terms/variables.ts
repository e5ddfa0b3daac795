import {
  LONG_WALK,
  copyTerm,
  isCompound,
  isPointer,
  isRef,
  requireAcyclic,
  smallInteger,
  unify,
  variablesOf,
  type Cell,
  type Heap,
} from '@tabulog/terms';

import type { Machine } from '@tabulog/wam';
import { expectInteger, expectPartialList } from '../arguments.js';
import { offset } from '../arithmetic/offset.js';

/** The variables that occur once, from left to right. */
function singletonsOf(heap: Heap, term: Cell): Cell[] {
  const isRepeated = new Map<Cell, boolean>();
  const pending = [term];
  for (let next = pending.pop(), visited = 0; next !== undefined; next = pending.pop()) {
    if (++visited === LONG_WALK) requireAcyclic(heap, term);
    if (isRef(next)) isRepeated.set(next, isRepeated.has(next));
    if (!isCompound(next)) continue;
    for (let index = heap.arityOf(next) - 1; index >= 0; index--) pending.push(heap.argument(next, index));
  }
  return [...isRepeated.keys()].filter((variable) => !isRepeated.get(variable));
}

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

  database.defineBuiltin('term_singletons', 2, (term, list) => unify(heap, list, heap.list(singletonsOf(heap, term))));

  const numbered = symbols.functor('$VAR', 1);
  /** Returns the first number that is left. */
  const numberVariables = (term: Cell, start: Cell): Cell => {
    expectInteger(heap, start);
    let next = start;
    for (const variable of variablesOf(heap, term)) {
      heap.bind(variable, heap.compound(numbered, [next]));
      next = offset(symbols, next, 1, smallInteger(1));
    }
    return next;
  };
  database.defineBuiltin('numbervars', 3, (term, start, end) => unify(heap, end, numberVariables(term, start)));
  database.defineBuiltin('numbervars', 1, (term) => {
    numberVariables(term, smallInteger(0));
    return true;
  });
}

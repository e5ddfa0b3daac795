import {
  Known,
  Tag,
  isCallable,
  isCompound,
  isGround,
  isInteger,
  isNumber,
  isPointer,
  isRef,
  tagOf,
} from '@tabulog/terms';
import type { Machine } from '@tabulog/wam';
import { skipList } from './lists.js';
import { isFiniteTree } from './unification.js';

export function defineTypeTests({ database, heap }: Machine): void {
  const core = { locked: true, isTest: true };
  const extra = { isTest: true };
  database.defineBuiltin('var', 1, isRef, core);
  database.defineBuiltin('nonvar', 1, (term) => !isRef(term), core);
  database.defineBuiltin('atom', 1, (term) => tagOf(term) === Tag.Atom, core);
  database.defineBuiltin('number', 1, isNumber, core);
  database.defineBuiltin('integer', 1, isInteger, core);
  database.defineBuiltin('float', 1, (term) => tagOf(term) === Tag.Float, core);
  database.defineBuiltin('atomic', 1, (term) => !isPointer(term), core);
  database.defineBuiltin('compound', 1, isCompound, core);
  database.defineBuiltin('callable', 1, isCallable, core);
  database.defineBuiltin('ground', 1, (term) => !isPointer(term) || isGround(heap, term), core);
  database.defineBuiltin('acyclic_term', 1, (term) => isFiniteTree(heap, term), core);
  database.defineBuiltin('cyclic_term', 1, (term) => !isFiniteTree(heap, term), extra);
  database.defineBuiltin('is_list', 1, (term) => skipList(heap, term).end === Known.Nil, extra);
  // There are no strings, but programs that dispatch on types ask.
  database.defineBuiltin('string', 1, () => false, extra);
}

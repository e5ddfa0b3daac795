import { isNumber, type Cell } from '@tabulog/terms';
import { mismatch } from '../arguments.js';
import type { Context } from '../context.js';

/** The value of an expression. It goes through `is/2`, so that a build can have output without arithmetic. */
export function evaluateNumber({ machine: { database, heap, symbols } }: Context, expression: Cell): Cell {
  if (isNumber(expression)) return expression;
  const evaluate = database.system.find(symbols.functor('is', 2))?.builtin;
  const value = heap.newVariable();
  if (!evaluate?.(value, expression)) throw mismatch(heap, 'number', expression);
  return heap.deref(value);
}

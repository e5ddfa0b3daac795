import { unify, type Cell } from '@tabulog/terms';
import { expectInteger } from '../arguments.js';
import type { BuiltinGroup } from '../context.js';
import { Evaluator } from './evaluator.js';

/** `is/2`, the arithmetic comparisons and `divmod/4`. */
export const arithmetic: BuiltinGroup = (context) => {
  const { database, heap, symbols } = context.machine;
  const evaluator = context.service(Evaluator);
  const comparison = { locked: true, isTest: true };

  database.defineBuiltin('is', 2, (result, expression) => unify(heap, result, evaluator.value(expression)), {
    locked: true,
  });
  database.defineBuiltin('=:=', 2, (left, right) => evaluator.compare(left, right) === 0, comparison);
  database.defineBuiltin('=\\=', 2, (left, right) => evaluator.compare(left, right) !== 0, comparison);
  database.defineBuiltin('<', 2, (left, right) => evaluator.compare(left, right) < 0, comparison);
  database.defineBuiltin('>', 2, (left, right) => evaluator.compare(left, right) > 0, comparison);
  database.defineBuiltin('=<', 2, (left, right) => evaluator.compare(left, right) <= 0, comparison);
  database.defineBuiltin('>=', 2, (left, right) => evaluator.compare(left, right) >= 0, comparison);

  database.defineBuiltin('divmod', 4, (dividend, divisor, quotient, remainder) => {
    expectInteger(heap, dividend);
    expectInteger(heap, divisor);
    const resultOf = (name: string): Cell => evaluator.combine(symbols.functor(name, 2), dividend, divisor);
    return unify(heap, quotient, resultOf('div')) && unify(heap, remainder, resultOf('mod'));
  });
};

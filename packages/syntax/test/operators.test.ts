import { PrologError } from '@tabulog/terms';
import { expect, test } from 'vitest';
import { Operators, writeTerm, type OperatorType } from '@tabulog/syntax';
import { canonical, operatorsWith, read } from './support.js';

function errorOf(priority: number, type: string, name: string): string | undefined {
  try {
    operatorsWith([200, 'xf', '!']).define(priority, type as OperatorType, name);
    return undefined;
  } catch (error) {
    if (error instanceof PrologError) return canonical(error.term);
    throw error;
  }
}

test.each([
  [1201, 'xfx', 'a', 'domain_error(operator_priority,1201)'],
  [-1, 'xfx', 'a', 'domain_error(operator_priority,-1)'],
  [200, 'yfy', 'a', 'domain_error(operator_specifier,yfy)'],
  [1000, 'xfy', ',', "permission_error(modify,operator,',')"],
  [999, 'xfy', '|', "permission_error(create,operator,'|')"],
  [1100, 'fy', '|', "permission_error(create,operator,'|')"],
  [200, 'xfy', '[]', 'permission_error(create,operator,[])'],
  [200, 'xfy', '{}', 'permission_error(create,operator,{})'],
  [200, 'xf', '+', 'permission_error(create,operator,+)'],
  [200, 'xfx', '!', 'permission_error(create,operator,!)'],
])('op(%i, %s, %s) is refused', (priority, type, name, formal) => {
  expect(errorOf(priority, type, name)).toContain(formal);
});

test('a change touches one kind of operator in one table', () => {
  const operators = operatorsWith([0, 'fy', '-'], [300, 'xfy', '+']);
  expect(operators.prefix('-')).toBeUndefined();
  expect(operators.infix('-')).toMatchObject({ priority: 500, type: 'yfx' });
  expect(operators.infix('+')).toMatchObject({ priority: 300, type: 'xfy' });
  expect(new Operators().prefix('-')).toMatchObject({ priority: 200, type: 'fy' });
});

test('iteration gives each definition', () => {
  const minus = [...operatorsWith([0, 'fy', '+'])].filter(({ name }) => name === '-' || name === '+');
  expect(minus.map(({ name, type }) => name + type).sort()).toEqual(['+yfx', '-fy', '-yfx']);
});

test('a quiet operator is written as one only once it is defined', () => {
  const term = read('index(a from b)');
  expect(writeTerm(term)).toBe('index(from(a,b))');
  expect(writeTerm(term, { operators: operatorsWith([700, 'xfx', 'from']) })).toBe('index(a from b)');
  expect(operatorsWith([100, 'xf', 'from']).infix('from')).toBeUndefined();
});

import { Float, Variable, compound, type Term } from '@tabulog/terms';
import { describe, expect, test } from 'vitest';
import { formatClause, parseTerm, writeTerm, type WriteOptions } from '@tabulog/syntax';
import { operatorsWith, read } from './support.js';

describe('quoted', () => {
  test.each([
    ...['- 1', '- - 1', '- -1', '-a', '- -a', '+1', '- (-)', '- (a+b)', '- {a}', '-[a]', '\\+ (a,b)', '- (a,b)^c'],
    ...['1-2', '1- -2', '1- - 2', '2-(3-4)', '(- 3)^2', '-3^2', '- 3^2', '1*(2+3)', 'a=(\\+b)', 'a:b:c'],
    ...['a:-b,c;d->e', 'a is b', 'f(a)is[b]', 'a mod (b+c)', 'a mod -1', "'A'mod'B'", 'a|b', 'dynamic a/1,b/2'],
    ...['[-]', '[:-|:-]', '{-}', '(-)=(-)', "a=(',')", 'f((a:-b))', 'f((a,b))', '[(a,b)|(c:-d)]', '{a,b}', '{}(a,b)'],
    ...["f(',',;,'|',!,{},[],'.','/*',..,'')", "'it\\'s \\\\'", "'\\t\\n\\x1\\\\xA0\\'", "'A'", "'1a'", 'été', "'É'"],
    ...['from-to', 'index-1', 'mode(x)'],
  ])('%s is written as it is read', (text) => {
    expect(writeTerm(read(text), { quoted: true })).toBe(text);
  });

  test.each<[Term, string]>([
    [new Float(1), '1.0'],
    [new Float(-0), '-0.0'],
    [-0, '0'],
    [0.1 + 0.2, '0.30000000000000004'],
    [0.0001, '0.0001'],
    [0.00001, '1.0e-5'],
    [new Float(1e14), '100000000000000.0'],
    [new Float(1e15), '1.0e+15'],
    [1.25e22, '1.25e+22'],
    [-Infinity, '-1.0Inf'],
    [NaN, '1.5NaN'],
    [-(10n ** 22n), '-10000000000000000000000'],
    ['[]', "'[]'"],
    [compound('.', 'a', ['b']), '[a,b]'],
  ])('%s is written %s', (term, text) => {
    expect(writeTerm(term, { quoted: true })).toBe(text);
  });
});

describe('options', () => {
  const operators = operatorsWith([9, 'fy', 'fy'], [9, 'yf', 'yf'], [700, 'xfx', 'A b']);
  test.each<[string, WriteOptions, string]>([
    ["f('A b','',[])", {}, 'f(A b,,[])'],
    ['[1+2,{a},- 1]', { ignoreOps: true }, '[+(1,2),{}(a),-(1)]'],
    ["['$VAR'(1),'$VAR'(27),'$VAR'(-1),'$VAR'(x)]", { numberVars: true }, '[B,B1,$VAR(-1),$VAR(x)]'],
    ["'$VAR'(1)", { quoted: true }, "'$VAR'(1)"],
    ['f([a,b|c],(d,e))', { spacing: 'next_argument' }, 'f([a, b|c], (d, e))'],
    ['a=b', { priority: 699 }, '(a=b)'],
    ['-', { priority: 699 }, '(-)'],
    ['-', { priority: 999 }, '-'],
    ['[a,b,c,d,e]', { maxDepth: 1 }, '[...|...]'],
    ['[a,b,c,d,e]', { maxDepth: 4 }, '[a,b,c|...]'],
    ['[[a,b,c],[d,e]]', { maxDepth: 4 }, '[[a,b|...],[d|...]]'],
    ['f(g(h(i)),k)', { maxDepth: 2 }, 'f(g(...),k)'],
    ['a+b+c+d', { maxDepth: 3 }, '... + ... + c+d'],
    ['yf(fy(1))', { operators }, '(fy 1)yf'],
    ['fy(yf(1))', { operators }, 'fy 1 yf'],
    ["'A b'(0,'C')", { operators, quoted: true }, "0 'A b' 'C'"],
  ])('%s with %j', (text, options, expected) => {
    expect(writeTerm(read(text), options)).toBe(expected);
  });

  test('distinct variables come out distinct', () => {
    const [x, otherX, blank, one] = [new Variable('X'), new Variable('X'), new Variable(), new Variable('_1')];
    expect(writeTerm([x, otherX, blank, one, x, otherX, blank])).toBe('[X,_1,_2,_3,X,_1,_2]');
    expect(writeTerm([x, blank], { variableNames: new Map([[blank, 'X']]) })).toBe('[_1,X]');
  });
});

describe('formatClause', () => {
  test.each([
    ["f(X,Y,X,'a b',[1,2],'$VAR'(0))", "f(B, _, B, 'a b', [1, 2], A).\n"],
    ['a:-true', 'a.\n'],
    ['+', '+ .\n'],
    [':-a,b', ':- a,\n   b.\n'],
    [':-dynamic a/1', ':- (dynamic a/1).\n'],
    ['a-->b,{c}', 'a -->\n    b,\n    { c\n    }.\n'],
  ])('%s', (text, expected) => {
    expect(formatClause(read(text))).toBe(expected);
  });

  test('control constructs are indented', () => {
    const listing = String.raw`p(A, B) :-
    (   c
    ->  d,
        e
    ;   f
    *-> g
    ;   (   h
        ;   i
        ),
        !
    ),
    \+ ( j,
         k
       ),
    findall(C,
            ( q(C),
              r
            ),
            A),
    B is A+1.
`;
    expect(formatClause(read(listing))).toBe(listing);
  });

  test('variables can keep their names', () => {
    const { term, variables } = parseTerm('p(Who, _)');
    const variableNames = new Map(variables.map((variable) => [variable, variable.name]));
    expect(formatClause(term, { variableNames })).toBe('p(Who, _).\n');
  });
});

import { compound } from '@tabulog/terms';
import { describe, expect, test } from 'vitest';
import { canonical, operatorsWith, read } from './support.js';

function readsAs(text: string, expected: string): void {
  expect(canonical(read(text))).toBe(expected);
}

describe('ISO terms', () => {
  test.each([
    ['1+2*3-4', '-(+(1,*(2,3)),4)'],
    ['2^3^4', '^(2,^(3,4))'],
    ['a:-b,c;d->e', ":-(a,;(','(b,c),->(d,e)))"],
    ['a mod(b+c)', 'mod(a,+(b,c))'],
    ['a=(b,c)', "=(a,','(b,c))"],
    ['- 1', '-(1)'],
    ['-(1)', '-(1)'],
    ['1-1', '-(1,1)'],
    ['1 -1', '-(1,1)'],
    ['1- -1', '-(1,-1)'],
    ['-1^2', '^(-1,2)'],
    ['-a^2', '-(^(a,2))'],
    ['- - a*b', '*(-(-(a)),b)'],
    ['-(a,b)', '-(a,b)'],
    ['- (a,b)', "-(','(a,b))"],
    ['\\+ =(a,b)', '\\+(=(a,b))'],
    ['f(:-,-)', 'f(:-,-)'],
    ['[-|-]', '[-|-]'],
    ['{a,b}', "{}(','(a,b))"],
    ['{}(a,b)', '{}(a,b)'],
    ['[](a)', "'[]'(a)"],
    ['(a|b)', "'|'(a,b)"],
    ["a '=' b", '=(a,b)'],
    ['[a,b|T]', '[a,b|T]'],
    ['[a|[b]-c]', '[a|-([b],c)]'],
    ['[a|([b])=c]', '[a|=([b],c)]'],
    ["'.'(a,[b],c)", "'.'(a,[b],c)"],
    ["'.'([a])", "'.'([a])"],
    ['a.%', 'a'],
  ])('%s', readsAs);

  test.each(['[a,b]', '[a|[b]]', '[a|([b|[]])]', "'.'(a,'.'(b,[]))", "[a|'.'(b,'[]')]"])('%s is an array', (text) => {
    expect(read(text)).toStrictEqual(['a', 'b']);
  });

  test('a partial list is a chain', () => {
    expect(read('[a,b|c]')).toStrictEqual(compound('.', 'a', compound('.', 'b', 'c')));
  });

  const operators = operatorsWith([9, 'fy', 'fy'], [9, 'yf', 'yf'], [9, 'xfy', 'xfy'], [9, 'yfx', 'yfx']);
  test.each([
    ['fy 1 yf', 'fy(yf(1))'],
    ['1 yf yf', 'yf(yf(1))'],
    ['1 xfy 2 yfx 3', 'xfy(1,yfx(2,3))'],
    ['1 yfx 2 yf', 'yf(yfx(1,2))'],
    ['fy yf', 'yf(fy)'],
  ])('%s, with operators of one priority', (text, expected) => {
    expect(canonical(read(text, { operators }))).toBe(expected);
  });
});

describe('common text that ISO rejects', () => {
  test.each([
    ['f(a:-b,c)', 'f(:-(a,b),c)'],
    ['f(a|b)', "f('|'(a,b))"],
    ['[a|b:-c]', '[a|:-(b,c)]'],
    ['[a:-b|c]', '[:-(a,b)|c]'],
    ['X = \\+a, b', "','(=(X,\\+(a)),b)"],
    ['2** -a', '**(2,-(a))'],
    ['f(dynamic a, b)', 'f(dynamic(a),b)'],
    ['- = -', '=(-,-)'],
    ['* * *', '*(*,*)'],
    ['\\+ = a', '=(\\+,a)'],
    ['- mod', '-(mod)'],
    ["['-'-minus,'+'-1]", '[-(-,minus),-(+,1)]'],
  ])('%s', readsAs);
});

describe('declarations', () => {
  test.each([
    [':- import a/1, b/2 from m.', ":-(import(from(','(/(a,1),/(b,2)),m)))"],
    [':- import mod/2 from index.', ':-(import(from(/(mod,2),index)))'],
    [':- export from/2.', ':-(export(/(from,2)))'],
    [':- table a/1, b/2 as incremental.', ":-(table(','(/(a,1),as(/(b,2),incremental))))"],
    [':- dynamic a/1 as incremental.', ':-(dynamic(as(/(a,1),incremental)))'],
    [':- dynamic is/3.', ':-(dynamic(/(is,3)))'],
    [':- index m/2-2.', ':-(index(-(/(m,2),2)))'],
    [':- mode p(+,-,?).', ':-(mode(p(+,-,?)))'],
    [':- hilog h, g.', ":-(hilog(','(h,g)))"],
    ['tnot p, q', "','(tnot(p),q)"],
    ['not p(a)', 'not(p(a))'],
  ])('%s', readsAs);

  test.each([
    ['mode(x)', 'mode(x)'],
    ['X = table', '=(X,table)'],
    ['table = X', '=(table,X)'],
    ['table/1', '/(table,1)'],
    ['[from,to]', '[from,to]'],
    ['from-to', '-(from,to)'],
    ['- index', '-(index)'],
    ['- from - a', '-(-(from),a)'],
    ['[index-1,mode-fast]', '[-(index,1),-(mode,fast)]'],
    ['mode=(a)', '=(mode,a)'],
    ['import:export', ':(import,export)'],
  ])('their words are still atoms in %s', readsAs);
});

describe('HiLog', () => {
  test.each([
    ['X(a)', 'apply(X,a)'],
    ['f(a)(b)(c,d)', 'apply(apply(f(a),b),c,d)'],
    ['3(x)', 'apply(3,x)'],
    ['(T)(a)', 'apply(T,a)'],
    ['(a+b)(c)', 'apply(+(a,b),c)'],
    ['[a](b)', 'apply([a],b)'],
    ['\\+ P(X), 1+F(Y)', "','(\\+(apply(P,X)),+(1,apply(F,Y)))"],
  ])('%s', readsAs);

  test('a declared atom is applied, and is otherwise itself', () => {
    expect(canonical(read('g(h(a),h)', { hilog: new Set(['h']) }))).toBe('g(apply(h,a),h)');
  });
});

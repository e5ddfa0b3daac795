import { PrologError, compound } from '@tabulog/terms';
import { describe, expect, test } from 'vitest';
import { Operators, Reader, parseTerm, type ReadOptions } from '@tabulog/syntax';
import { canonical, firstError, readAll } from './support.js';

describe('clauses', () => {
  test('variables come in order, and `_` is new each time', () => {
    const { term, variables, singletons } = parseTerm('f(B, _, A, B, _, _C)');
    expect(canonical(term)).toBe('f(B,_1,A,B,_2,_C)');
    expect(variables.map(({ name }) => name)).toEqual(['B', 'A', '_C']);
    expect(singletons.map(({ name }) => name)).toEqual(['A', '_C']);
  });

  test('clauses share no variables', () => {
    const reader = new Reader('X. X.');
    expect(reader.read()?.term).not.toBe(reader.read()?.term);
  });

  test('positions can be asked for in any order', () => {
    const reader = new Reader('\uFEFFa. b.\r\n% note\r\n  c(\r\n1).\r\nd.', { file: 'f.pl' });
    const clauses = [reader.read(), reader.read(), reader.read(), reader.read()];
    expect(clauses.reverse().map((clause) => clause?.position)).toEqual([
      { file: 'f.pl', line: 5, column: 1 },
      { file: 'f.pl', line: 3, column: 3 },
      { file: 'f.pl', line: 1, column: 4 },
      { file: 'f.pl', line: 1, column: 1 },
    ]);
    expect(reader.read()).toBeUndefined();
  });

  test('a script line is skipped', () => {
    expect(readAll('\uFEFF#!/usr/bin/env tabulog\na.')).toEqual(['a']);
  });

  test('the offset stops at the full stop, and can be moved', () => {
    const reader = new Reader("skip a. 'b c.", {}, 4);
    expect(reader.read()?.term).toBe('a');
    expect(reader.offset).toBe(7);
    reader.offset = 10;
    expect(reader.read()?.term).toBe('c');
  });

  test('options may change between clauses', () => {
    const operators = new Operators();
    const charConversion = new Map<string, string>();
    const options: { doubleQuotes?: ReadOptions['doubleQuotes'] } & ReadOptions = { operators, charConversion };
    const reader = new Reader('"a". "a" likes b. b.', options);
    expect(reader.read()?.term).toEqual([97]);
    Object.assign(options, { doubleQuotes: 'atom' });
    operators.define(700, 'xfx', 'likes');
    charConversion.set('b', 'c');
    expect(reader.read()?.term).toEqual(compound('likes', 'a', 'c'));
    charConversion.clear();
    expect(reader.read()?.term).toBe('b');
  });

  test('parseTerm wants exactly one term', () => {
    expect(parseTerm('a. % done').term).toBe('a');
    expect(() => parseTerm('a. b')).toThrow('1:4: syntax error: there is more text');
    expect(() => parseTerm(' ')).toThrow('the text ends');
  });
});

describe('syntax errors', () => {
  const faults: [text: string, problem: string, column: number][] = [
    ['f(a b).', 'operator_expected', 5],
    ['f (a).', 'operator_expected', 3],
    ['a = b = c.', 'operator_clash', 7],
    [':- :- a :- b.', 'operator_clash', 9],
    ['f().', 'cannot_start_term', 3],
    ['[a,].', 'cannot_start_term', 4],
    ['a :- b, .', 'end_of_clause', 9],
    ['f(a.', 'missing_parenthesis', 4],
    ['[a).', 'missing_bracket', 3],
    ['{a].', 'missing_brace', 3],
    ['a).', 'unmatched_bracket', 2],
    ['[a|b,c].', 'list_rest', 5],
    ['[a|b|c].', 'list_rest', 5],
    ["f('a. \\z. b').", 'undefined_char_escape', 7],
    ["'\\u12'.", 'undefined_char_escape', 2],
    ["'\\x110000\\'.", 'illegal_character_code', 2],
    ["f(0'\n).", 'illegal_number', 3],
    ['f(1e999).', 'float_overflow', 3],
    ['f(\x01, \x02).', 'illegal_character', 3],
    ["f('abc).", 'missing_quote', 3],
    ['f("abc).', 'missing_quote', 3],
  ];

  test.each(faults)('%j is %s, and its neighbours are read', (text, problem, column) => {
    const [before, error, ...after] = readAll(`before.\n${text}\nafter('x').`);
    expect([before, ...after]).toEqual(['before', 'after(x)']);
    expect(error).toMatchObject({
      term: compound('error', compound('syntax_error', problem), compound('file', 'user', 2, column, 7 + column)),
      position: { line: 2, column },
    });
  });

  test('an error shows its place and its line', () => {
    const error = firstError('a.\r\nb :-\r\n  c d.\r\n', { file: 'f.pl' });
    expect(error).toBeInstanceOf(PrologError);
    expect(error.message).toBe(`f.pl:3:5: syntax error: ${error.reason}`);
    expect(error.sourceLine).toBe('  c d.');
  });

  test('a missing last full stop is reported where it belongs', () => {
    expect(firstError('a.\nb(1)\n\n').position).toMatchObject({ line: 2, column: 5 });
  });

  test.each(['a', 'a :-', 'f(a,', '[a|', "'a.\n", '"a\\', 'a /* b.', "0'"])('%j is incomplete', (text) => {
    expect(firstError(text).incomplete).toBe(true);
  });

  test.each(['a b', 'f(a.', ')'])('%j cannot be mended by more text', (text) => {
    expect(firstError(text).incomplete).toBe(false);
  });
});

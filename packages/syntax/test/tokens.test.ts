import { Float, Variable, compound, type Term } from '@tabulog/terms';
import { describe, expect, test } from 'vitest';
import { parseNumber } from '@tabulog/syntax';
import { read } from './support.js';

const NUMBERS: [string, Term][] = [
  ['0', 0],
  ['007', 7],
  ['-0', 0],
  ['-12', -12],
  ['1_000_000', 1000000],
  ['9007199254740991', Number.MAX_SAFE_INTEGER],
  ['9007199254740992', 2n ** 53n],
  ['-123456789012345678901234567890', -123456789012345678901234567890n],
  ['0xfF', 255],
  ['0o17', 15],
  ['0b101', 5],
  ['0xffffffffffffffffffffff', 2n ** 88n - 1n],
  ["36'Z", 35],
  [`7'1${'0'.repeat(40)}`, 7n ** 40n],
  ["0'a", 97],
  ["-0'a", -97],
  ["0' ", 32],
  ["0'''", 39],
  ["0''", 39],
  ["0'\\'", 39],
  ["0'\\n", 10],
  ["0'\\x41\\", 65],
  ["0'😀", 0x1f600],
  ['1.5', 1.5],
  ['1.0', new Float(1)],
  ['-0.0', new Float(-0)],
  ['1e10', new Float(1e10)],
  ['1.5E-3', 0.0015],
  ['1.0e+100', 1e100],
  ['1.0Inf', Infinity],
  ['-1.0Inf', -Infinity],
  ['1.5NaN', NaN],
];

describe('numbers', () => {
  test.each(NUMBERS)('%s', (text, number) => {
    expect(read(text)).toStrictEqual(number);
    expect(parseNumber(text)).toStrictEqual(number);
  });

  test('parseNumber allows leading layout and a plus sign', () => {
    expect(parseNumber(' /* one */\n+1')).toBe(1);
  });

  test.each([
    '',
    '-',
    'a',
    '1 ',
    '1.',
    '1a',
    '- 1',
    '--1',
    '1e',
    '1.e5',
    '0x',
    "0'",
    "2'2",
    "37'1",
    '1_',
    '1e999',
    '/*',
  ])('%j is not a number', (text) => {
    expect(parseNumber(text)).toBeUndefined();
  });
});

describe('atoms', () => {
  test.each([
    ['aB_9', 'aB_9'],
    ['=..', '=..'],
    ['!', '!'],
    ['{ }', '{}'],
    ["''", ''],
    ["'it''s'", "it's"],
    [String.raw`'\a\b\e\f\n\r\s\t\v'`, '\x07\b\x1b\f\n\r \t\v'],
    ["'\\\\\\'\\\"\\`'", '\\\'"`'],
    [String.raw`'\101\\x42\\0\'`, 'AB\0'],
    [String.raw`'\u00e9a\U0001F600'`, 'éa😀'],
    ["'a\\\nb'", 'ab'],
    ["'a\\\r\nb'", 'ab'],
    ["'a\\c\n   b'", 'ab'],
    ["'two\nlines'", 'two\nlines'],
    ["'% /* . '", '% /* . '],
    ['été', 'été'],
    ['e\u0301', 'e\u0301'],
    ['日本語', '日本語'],
    ['𝒶𝒷', '𝒶𝒷'],
    ['→≤', '→≤'],
    ['😀', '😀'],
    ['/* a */ b % c', 'b'],
    ['\u00a0a\u2003', 'a'],
  ])('%j', (text, atom) => {
    expect(read(text)).toBe(atom);
  });

  test.each(['[]', '[ ]', "'[]'"])('%s is the empty list', (text) => {
    expect(read(text)).toStrictEqual([]);
  });

  test.each(['X', '_', '_a', 'Été', '𝐀'])('%s is a variable', (name) => {
    expect(read(name)).toStrictEqual(new Variable(name));
  });
});

describe('text', () => {
  test('double quotes follow the option', () => {
    expect(read('"a""😀"')).toStrictEqual([97, 34, 0x1f600]);
    expect(read('"a😀"', { doubleQuotes: 'chars' })).toStrictEqual(['a', '😀']);
    expect(read('"ab"', { doubleQuotes: 'atom' })).toBe('ab');
    expect(read('""')).toStrictEqual([]);
  });

  test('back quotes are always codes', () => {
    expect(read('`a`', { doubleQuotes: 'atom' })).toStrictEqual([97]);
  });

  test('character conversion leaves quoted text alone', () => {
    const charConversion = new Map([
      ['a', 'b'],
      ['&', ','],
    ]);
    expect(read("a(a&'a&'&0'a)", { charConversion })).toStrictEqual(compound('b', 'b', 'a&', 97));
  });
});

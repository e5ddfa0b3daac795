import { expect, test } from 'vitest';
import { Reader, formatClause, writeTerm } from '@tabulog/syntax';
import { read } from './support.js';

const DEPTH = 200_000;
const MILLION = 1_000_000;
const SLOW = { timeout: 60_000 };

function nest(open: string, core: string, close: string): string {
  return open.repeat(DEPTH) + core + close.repeat(DEPTH);
}

/** Compares without a diff, which would take longer than the test. */
function writesAs(text: string, expected: string): boolean {
  return writeTerm(read(text), { quoted: true }) === expected;
}

test.each([
  ['f(', 'a', ')'],
  ['f(', 'a', ',b)'],
  ['[', 'a', ']'],
  ['{', 'a', '}'],
  ['', 'a', '+b'],
  ['a^', 'b', ''],
  ['a,', 'b', ''],
  ['- ', '-a', ''],
  ['a-(', 'a-b', ')'],
])('%s%s%s nests deeply', SLOW, (open, core, close) => {
  const text = nest(open, core, close);
  expect(writesAs(text, text)).toBe(true);
});

test('parentheses and HiLog applications nest deeply', SLOW, () => {
  expect(read(nest('(', 'a', ')'))).toBe('a');
  expect(writesAs(nest('', 'X', '(a)'), nest('apply(', 'X', ',a)'))).toBe(true);
});

test.each([
  ['[a|', ']'],
  ['[a|(', ')]'],
  ["'.'(a,", ')'],
])('a list spelled %s...%s is read in linear time', SLOW, (open, close) => {
  expect(read(nest(open, '[]', close))).toHaveLength(DEPTH);
});

test.each([']', '|T]'])('a million elements and then %s', SLOW, (end) => {
  const text = `[${'1,'.repeat(MILLION - 1)}1${end}`;
  expect(writesAs(text, text)).toBe(true);
});

test.each([
  ['a,', ''],
  ['a;', ''],
  ['(', ',a)'],
  ['(', ';a)'],
  ['\\+ ', ''],
  ['once((a,', '))'],
])('a clause with a deep body of %s...%s is laid out', SLOW, (open, close) => {
  const clause = read(`h :- ${nest(open, 'b', close)}`);
  expect(writesAs(formatClause(clause), writeTerm(clause))).toBe(true);
});

test.each(['\n', ' '])('a million facts parted by %j have positions', SLOW, (separator) => {
  const reader = new Reader(`e(a,1).${separator}`.repeat(MILLION));
  let lines = 0;
  for (let clause = reader.read(); clause; clause = reader.read()) lines += clause.position.line;
  expect(lines).toBe(separator === ' ' ? MILLION : (MILLION * (MILLION + 1)) / 2);
});

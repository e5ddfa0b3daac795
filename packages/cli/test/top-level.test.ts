import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { complete } from '../src/top-level/completion.js';
import { History } from '../src/top-level/history.js';
import { Interrupts } from '../src/top-level/interrupts.js';
import { PATHS, file, tabulog } from './support.js';

describe('with piped input', () => {
  test.each([
    ['every answer is printed, with no prompt', 'member(X, [1, 2]).\n;\nfail.\n', 'X = 1\nX = 2\nfalse\n'],
    ['queries span and share lines', 'X =\r\n 1. Y = 2. % done\n\n/* . */\n', 'X = 1\nY = 2\n'],
    ['a full stop in a token ends nothing', "X = 'a. b', Y = 0'., Z = 1.5.\n", "X = 'a. b', Y = 46, Z = 1.5\n"],
    ['the last full stop may be missing', '?- X = 1', 'X = 1\n'],
    ['new operators can be used', 'op(700, xfx, likes).\nX = (a likes\nb).\n', 'true\nX = (a likes b)\n'],
    ['a query reads the lines after it', 'read(X).\nfoo.\nY = 1.\n', 'X = foo\nY = 1\n'],
    ['undefined answers show', 'win(a).\n', 'undefined\n'],
    ['halt ends it', 'halt.\nX = 1.\n', ''],
    ['nothing gives nothing', '', ''],
  ])('%s', async (_, input, out) => {
    expect(await tabulog([PATHS], input)).toEqual({ status: 0, out, err: '' });
  });

  test('an error or a time limit ends one query, and sets the status', async () => {
    const { status, out, err } = await tabulog([PATHS, '--timeout', '1'], 'f(1 2).\nrepeat, fail.\npath(a, a).\n');
    expect([status, out]).toEqual([2, 'true\n']);
    expect(err).toMatch(/syntax error.*resource limit reached: time/s);
  });

  test('make reloads the program and drops its tables', async () => {
    const program = file('changing.pl', ':- table p/1. p(old).');
    const steps = [() => 'p(X).\n', () => (file('changing.pl', ':- table p/1. p(new).'), 'make.\np(X).\n')];
    const read = () => (steps.length > 0 ? Buffer.from(steps.shift()()) : undefined);
    expect((await tabulog([program], '', { read })).out).toBe('X = old\ntrue\nX = new\n');
  });
});

test('completion offers predicates, and files inside quotes', () => {
  const names = () => ['path', 'pair', 'path', 'edge'];
  expect(complete("X = 'a', pa", names)).toEqual([['pair', 'path'], 'pa']);
  expect(complete('Xpa', names)[0]).toEqual([]);
  expect(complete(`['${dirname(PATHS)}/pa`, names)).toEqual([['paths.pl'], 'pa']);
});

test('history keeps whole queries from one run to the next', () => {
  const path = file('history', '');
  const history = new History(path);
  for (const query of ['a,\n  b.', 'a, b.', 'c, % why\nd.']) history.add(query);
  expect(readFileSync(path, 'utf8')).toBe('a, b.\nc, % why\nd.\n');
  expect(new History(path).entries).toEqual(['d.', 'c, % why', 'a, b.']);

  const homeless = new History(`${path}/below/a/file`);
  homeless.add('a.');
  expect(homeless.entries).toEqual(['a.']);
});

test.skipIf(process.platform === 'win32')('SIGINT is seen without a turn of the event loop', async () => {
  const interrupts = new Interrupts();
  await interrupts.ready();
  expect(interrupts.isPending).toBe(false);
  process.kill(process.pid, 'SIGINT');
  for (const end = Date.now() + 30_000; !interrupts.isPending && Date.now() < end;);
  expect(interrupts.isPending).toBe(true);
  await interrupts.close();
});

import { describe, expect, test } from 'vitest';
import { PATHS, file, tabulog } from './support.js';

describe('goals and queries', () => {
  test('they run in the order given, wherever the files are', async () => {
    const result = await tabulog(['-g', 'write(one)', '-q', 'edge(a, X)', PATHS, '-g', 'write(two), nl']);
    expect(result).toEqual({ status: 0, out: 'one\nX = b\ntwo\n', err: '' });
  });

  test('a goal that fails ends the run, and a query without answers does not', async () => {
    const failed = { status: 1, out: '', err: 'warning: the goal failed: fail\n' };
    expect(await tabulog(['-g', 'fail', '-g', 'write(later)'])).toEqual(failed);
    expect(await tabulog(['-q', 'fail', '-q', 'true'])).toEqual({ status: 1, out: 'false\ntrue\n', err: '' });
    expect(await tabulog(['-q', 'fail', '--json'])).toEqual({ status: 1, out: '', err: '' });
  });

  test('an answer reads back as a goal', async () => {
    const { out } = await tabulog(['-q', "X = (a :- b), Y = f(Z, _, 'A b'), W = Z, _Hidden = 1"]);
    expect(out).toBe("X = (a:-b), Y = f(Z,_A,'A b'), W = Z\n");
  });

  test('halt gives its status', async () => {
    expect(await tabulog(['-g', 'write(a), halt(7)', '-g', 'write(b)'])).toEqual({ status: 7, out: 'a', err: '' });
  });

  test('a goal reads standard input', async () => {
    expect((await tabulog(['-q', 'read(X), read(Y)'], 'é(1).\n')).out).toBe('X = é(1), Y = end_of_file\n');
  });
});

describe('--json', () => {
  test.each([
    ['a', '"a"'],
    ["'a\"\\n'", '"a\\"\\n"'],
    ['[1, -2.5, []]', '[1,-2.5,[]]'],
    ['[1.0, -0.0, 1.0e16, 1.0e100]', '[1.0,-0.0,10000000000000000.0,1e+100]'],
    ['1.0Inf', '{"float":"Infinity"}'],
    ['9007199254740993', '{"integer":"9007199254740993"}'],
    ['f(a, _)', '{"name":"f","args":["a",{"variable":"_A"}]}'],
  ])('%s', async (term, json) => {
    expect((await tabulog(['--json', '-q', `X = ${term}`])).out).toBe(`{"bindings":{"X":${json}},"truth":"true"}\n`);
  });

  test('a term may be of any depth', async () => {
    const program = 'deep(0, z) :- !. deep(N, [T]) :- M is N - 1, deep(M, T).';
    const { out } = await tabulog(['-', '--json', '-q', 'deep(200000, X)'], program);
    expect(out).toBe(`{"bindings":{"X":${'['.repeat(200000)}"z"${']'.repeat(200000)}},"truth":"true"}\n`);
  });
});

describe.each(['slg', 'dra'])('an undefined answer under %s', (scheduler) => {
  const run = (...args: string[]) => tabulog([PATHS, '--scheduler', scheduler, ...args]);

  test('is never shown as true', async () => {
    expect((await run('-q', 'win(a)', '-q', 'X = a, win(X)')).out).toBe('undefined\nX = a, undefined\n');
    expect((await run('-q', 'win(a)', '--json')).out).toBe('{"bindings":{},"truth":"undefined"}\n');
    const err = 'warning: the goal is undefined, neither true nor false: win(a)\n';
    expect(await run('-g', 'win(a)')).toEqual({ status: 1, out: '', err });
  });

  test('comes with its residual program on request', async () => {
    const clauses = ['win(a):-tnot win(b).', 'win(b):-tnot win(a).'];
    const text = await run('-q', 'win(a)', '--residual');
    expect(text.out).toBe(`undefined\n${clauses.map((clause) => `%   ${clause}\n`).join('')}`);
    expect(JSON.parse((await run('-q', 'win(a)', '--residual', '--json')).out).residual).toEqual(clauses);
  });
});

describe('errors', () => {
  test('a faulty program is reported by place, the rest of it runs, and the status is 2', async () => {
    const { status, out, err } = await tabulog([file('bad.pl', 'ok.\nbad(1 2).\n'), '-q', 'ok', '-g', 'halt']);
    expect([status, out]).toEqual([2, 'true\n']);
    expect(err).toMatch(/^bad\.pl:2:7: error: syntax error: .*\n {2}bad\(1 2\)\.\n {8}\^\n$/);
  });

  test.each([
    [['nowhere.pl', '-g', 'write(a)'], /nowhere\.pl.* does not exist/],
    [['-q', 'f(1 2)'], /^query:1:5: error: syntax error/],
    [['-g', 'X is foo + 1'], /^query:1:1: error: .*foo\/0 is not an arithmetic function/],
    [['-g', 'throw(ball)'], /uncaught exception: ball/],
    [['-g', 'catch((repeat, fail), _, true)', '--timeout', '0.05'], /resource limit reached: time/],
    [['-g', 'findall(X, between(1, inf, X), _)', '--memory', '16'], /resource limit reached: memory.*--memory/],
  ])('%j', async (args, message) => {
    const { status, out, err } = await tabulog(args);
    expect([status, out]).toEqual([2, '']);
    expect(err).toMatch(message);
    expect(err).not.toMatch(/^\s+at /m);
  });

  test('the time limit also covers loading and printing', async () => {
    expect((await tabulog(['-', '-g', 'true', '--timeout', '0.05'], ':- repeat, fail.')).status).toBe(2);
    expect((await tabulog(['-q', 'repeat', '--timeout', '0.05'])).status).toBe(2);
  });
});

describe('output', () => {
  test('a flood is buffered, and keeps its order with standard error', async () => {
    const writes: string[] = [];
    const goal = 'forall(between(1, 5000, _), write(o)), write(user_error, e), write(p)';
    await tabulog(['-g', goal], '', { write: (_, text) => writes.push(text) > 0 });
    expect(writes.join('')).toBe(`${'o'.repeat(5000)}ep`);
    expect(writes.length).toBeLessThan(2500);
  });

  test('a full disk is an error', async () => {
    let err = '';
    const write = (channel: string, text: string) => {
      if (channel === 'output') throw new Error('no space left on device');
      return Boolean((err += text));
    };
    expect((await tabulog(['-q', 'true'], '', { write })).status).toBe(2);
    expect(err).toBe('error: cannot write standard output (no space left on device)\n');
  });
});

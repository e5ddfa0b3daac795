import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { PATHS, file, tabulog } from './support.js';

const compare = (args, input = '') => tabulog(['compare', '--runs', '1', ...args], input);

describe.concurrent('tabulog compare', () => {
  test('takes facts and standard input, and writes JSON and a report', async () => {
    const [edges, report] = [file('edges.csv', '1,2\n2,3\n'), file('report.html', '')];
    const args = ['-', '--facts', `e=${edges}`, '-q', 'hop(X)', '-b', 'dra', '--json', '--html', report];
    const { status, out } = await compare(args, 'hop(X) :- e(X, Y), e(Y, _).');
    expect(status).toBe(0);
    expect(JSON.parse(out).rows).toMatchObject([{ build: 'dra', answers: { true: 1 } }]);
    expect(readFileSync(report, 'utf8')).toMatch(/<svg[^]*hop\(X\) :- e\(X, Y\)/);
  });

  test('exits with 1 if the answers differ', async () => {
    const query = 'path(a, a), statistics(table_space_used, Bytes)';
    const { status, out } = await compare([PATHS, '-q', query, '-b', 'trie,hash']);
    expect(status).toBe(1);
    expect(out).toContain('hash lacks 1 answer: Bytes =');
  });

  test('exits with 2 if no build finishes, and says why once', async () => {
    const { status, out } = await compare([file('bad.pl', 'p(.'), '-q', 'p', '-b', 'slg', '-b', 'dra']);
    expect(status).toBe(2);
    expect(out).toMatch(/^slg, dra: .*bad\.pl:1:3: .*syntax error/m);
  });

  test.each([
    [[PATHS], 'needs a query'],
    [[PATHS, '-q', 'p', '--json', '--csv'], 'exclude each other'],
    [[PATHS, '-q', 'p', '--html', PATHS], 'would overwrite an input'],
    [[PATHS, '-q', 'p', '--html', `${PATHS}.absent/report.html`], 'cannot be written'],
    [[PATHS, '-q', 'p', '-b', 'fast'], "unknown build 'fast'"],
  ])('refuses bad usage (%#)', async (args, message) => {
    expect(await compare(args)).toEqual({ status: 2, out: '', err: expect.stringContaining(message) });
  });
});

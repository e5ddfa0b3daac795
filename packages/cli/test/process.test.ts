import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const BIN = fileURLToPath(new URL('../bin/tabulog.js', import.meta.url));

test('the end of a flood appears while the query is still running', async () => {
  const goal = 'forall(between(1, 500, _), write(o)), write(end), repeat, fail';
  const child = spawn(process.execPath, [BIN, '-g', goal]);
  let out = '';
  for await (const piece of child.stdout) if ((out += piece).endsWith('end')) child.kill();
  expect(out).toBe(`${'o'.repeat(500)}end`);
});

test('a closed pipe ends the run quietly, whatever the program catches', async () => {
  const child = spawn(process.execPath, [BIN, '-g', 'repeat, catch(writeln(y), _, true), fail']);
  let err = '';
  child.stderr.on('data', (piece) => (err += piece));
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await once(child, 'close')).toEqual([0, null]);
  expect(err).toBe('');
});

test('all the output reaches a pipe before the process ends, with the status of its goal', async () => {
  const child = spawn(process.execPath, [BIN, '-g', 'forall(between(1, 100000, _), write(abc)), fail']);
  const closed = once(child, 'close');
  let length = 0;
  for await (const piece of child.stdout) length += piece.length;
  expect([length, await closed]).toEqual([300_000, [1, null]]);
});

import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { root } from '../src/workspace.js';

test.concurrent.each([
  'terms',
  'tries',
  'trie-codegen',
  'wam',
  'jit',
  'tabling',
  'slg',
  'dra',
  'engine',
  'tabulog',
  'cli',
  '..',
])('the example in the README of %s prints what its comments say', async (id) => {
  const [, code] = /```js\n(.*?)```/s.exec(readFileSync(join(root, 'packages', id, 'README.md'), 'utf8'));
  const promised = [...code.matchAll(/; \/\/ (.*)/g)].map(([, line]) => `${line}\n`);
  // Every package can be imported from the command line's folder.
  const cwd = join(root, 'packages', 'cli');
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', code], { cwd });
  expect(promised).not.toEqual([]);
  expect(stdout).toBe(promised.join(''));
});

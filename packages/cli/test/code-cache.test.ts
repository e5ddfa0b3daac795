import { mkdirSync, mkdtempSync, readdirSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';

const { loadScript } = createRequire(import.meta.url)('../bin/cached-script.js');
const folder = mkdtempSync(join(tmpdir(), 'code-cache-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Loads a script that exports `digit`, and says whether a cache had to be made for it. */
function run(digit) {
  const path = join(folder, 'script.cjs');
  writeFileSync(path, `(function (module) { module.exports = ${digit}; }) // ${String(digit).repeat(64)}`);
  const { exports, saveCache } = loadScript(path);
  saveCache?.();
  return [exports, saveCache !== undefined];
}

test('a cache is used again, but not for a changed script, and a damaged or unwritable one does no harm', () => {
  expect([run(1), run(1), run(2)]).toEqual([
    [1, true],
    [1, false],
    [2, true],
  ]);
  const cache = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.cache')),
  );
  truncateSync(cache, 100);
  expect(run(2)[0]).toBe(2);
  rmSync(cache);
  mkdirSync(cache);
  expect(run(3)).toEqual([3, true]);
  expect(readdirSync(folder)).toHaveLength(2);
});

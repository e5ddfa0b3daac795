// Drives the top level through a real pseudo-terminal. It needs util-linux's `script`, so .ci/run calls it, not `npm test`.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';

const PATIENCE_MILLISECONDS = 30_000;
const [CTRL_C, CTRL_D, UP] = ['\x03', '\x04', '\x1b[A'];

const folder = mkdtempSync(join(tmpdir(), 'tabulog-terminal-'));
const program = join(folder, 'program.pl');
writeFileSync(program, ':- table colour/1, odd/0.\ncolour(red).\nodd :- tnot(odd).\n');
writeFileSync(join(folder, 'endless.pl'), ':- writeln(loading), repeat, fail.\n');

const child = spawn('script', ['-qfec', 'stty cols 200; exec "$NODE" "$TABULOG" program.pl', '/dev/null'], {
  cwd: folder,
  env: {
    ...process.env,
    NODE: process.execPath,
    TABULOG: fileURLToPath(new URL('../bin/tabulog.js', import.meta.url)),
    TABULOG_HISTORY: 'history',
    SHELL: '/bin/sh',
    TERM: 'xterm',
  },
});
let screen = '';
child.stdout.on('data', (piece) => (screen += piece));

/** Types the keys, and waits until what is then printed ends with the text. */
async function type(keys, ending) {
  screen = '';
  child.stdin.write(keys);
  const shown = () => stripVTControlCharacters(screen).replaceAll('\r', '');
  for (const end = Date.now() + PATIENCE_MILLISECONDS; !shown().endsWith(ending); await sleep(10)) {
    assert.ok(
      Date.now() < end,
      `${JSON.stringify(keys)} gave ${JSON.stringify(shown())}, not ${JSON.stringify(ending)}`,
    );
  }
}

try {
  await type('', '?- ');
  await type('member(X,\r', '|  ');
  await type('[1, 2, 3]).\r', 'X = 1');
  await type(';', ' ;\nX = 2');
  await type('\r', '.\n?- ');
  await type(UP, 'member(X, [1, 2, 3]).');
  await type('\r', 'X = 1');
  await type('a', ' ;\nX = 2 ;\nX = 3.\n?- ');
  await type('odd.\r', 'undefined.\n?- ');
  await type('writeln(reading), read(X).\r', '\nreading\n');
  await type('foo.\r', 'X = foo.\n?- ');

  await type('writeln(running), catch((repeat, fail), _, true).\r', '\nrunning\n');
  await type(CTRL_C, 'error: interrupted\n?- ');
  await type('[endless].\r', '\nloading\n');
  await type(CTRL_C, 'error: interrupted\n?- ');
  await type('half(typed,\r', '|  ');
  await type(CTRL_C, '?- ');

  await type('colo', 'colo');
  await type('\t', 'ur');
  await type('(X).\r', 'X = red.\n?- ');
  writeFileSync(program, ':- table colour/1.\ncolour(green).\n');
  await type('make.\r', 'true.\n?- ');
  await type('colour(X).\r', 'X = green.\n?- ');

  child.stdin.write(CTRL_D);
  assert.deepEqual(await once(child, 'exit'), [0, null]);
  assert.match(readFileSync(join(folder, 'history'), 'utf8'), /^member\(X, \[1, 2, 3\]\)\.\nodd\.\n/);
  console.log('The top level works on a terminal.');
} finally {
  child.kill();
  rmSync(folder, { recursive: true });
}

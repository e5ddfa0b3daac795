// Each function here takes goals as text and gives their outcomes as text, from one process or one engine.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createEngine } from 'tabulog';
import { extraLibraries } from 'tabulog/libraries';
import { nodeFiles } from 'tabulog/node';

const DRIVER = fileURLToPath(new URL('driver.pl', import.meta.url));

/** The ways in which Tabulog can run a goal. */
export const BUILDS = {
  called: { mode: 'call', jit: false },
  emulated: { mode: 'clause', jit: false },
  compiled: { mode: 'clause', jit: { threshold: 1 } },
};

function inScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), 'tabulog-'));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function runTabulog(goals, { mode, jit }) {
  let written = '';
  const engine = createEngine({
    jit,
    files: nodeFiles(),
    extensions: [extraLibraries],
    output: (text) => (written += text),
    errorOutput: () => undefined,
    limits: { inferences: 1e7 },
  });
  engine.consultFile(DRIVER);
  return inScratchFolder((folder) => {
    engine.query`assertz(scratch(${join(folder, 'scratch')}))`.all();
    return goals.map((goal) => {
      written = '';
      try {
        engine.query`run_case(${mode}, ${goal})`.first();
        return written.trimEnd();
      } catch (error) {
        return `crashed: ${error.message}`;
      }
    });
  });
}

export function runSwipl(goals) {
  const quoted = (text) => `'${text.replace(/['\\]/g, '\\$&')}'`;
  return inScratchFolder((folder) => {
    const file = join(folder, 'goals.pl');
    const facts = goals.map((goal) => `goal(${quoted(goal)}).\n`).join('');
    writeFileSync(file, `:- assertz(scratch(${quoted(join(folder, 'scratch'))})).\n${facts}`);
    const main = 'set_prolog_flag(double_quotes, codes), forall(goal(Text), ignore(run_case(call, Text)))';
    const output = execFileSync('swipl', ['-q', '-f', 'none', '-g', main, '-t', 'halt', DRIVER, file], {
      encoding: 'utf8',
      env: { ...process.env, LC_ALL: 'C.UTF-8' },
      stdio: ['ignore', 'pipe', 'ignore'],
      maxBuffer: Infinity,
      timeout: 120_000,
    });
    const outcomes = output.trimEnd().split('\n');
    if (outcomes.length !== goals.length)
      throw new Error(`swipl gave ${outcomes.length} lines for ${goals.length} goals`);
    return outcomes;
  });
}

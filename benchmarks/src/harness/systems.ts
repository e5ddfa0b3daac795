import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { inRepository } from '../paths.js';
import type { System } from './experiment.js';

/** Each takes `-g GOAL FILE`. */
export const COMMANDS: Record<System, readonly string[]> = {
  tabulog: [process.execPath, inRepository('packages/cli/bin/tabulog.js')],
  swipl: ['swipl', '-O', '-q', '--table-space=8g', '--stack-limit=4g', '-t', 'halt'],
  // With Node's usual stack it cannot finish the deepest workloads.
  'swipl-wasm': [process.execPath, '--stack-size=7000', fileURLToPath(new URL('swipl-wasm.js', import.meta.url))],
};

/** What a command prints for `--version`, if it is on the PATH. */
export function versionOf(command: string): string | undefined {
  const { status, stdout } = spawnSync(command, ['--version'], { encoding: 'utf8' });
  return status === 0 ? stdout.trim() : undefined;
}

/** The name and version of another system, or `undefined` if it is not installed. */
export function describePeer(system: Exclude<System, 'tabulog'>): string | undefined {
  if (system === 'swipl') return versionOf('swipl')?.replace(/ version (\S+).*/, ' $1');
  const { version } = createRequire(import.meta.url)('swipl-wasm/package.json') as { version: string };
  return `swipl-wasm ${version}`;
}

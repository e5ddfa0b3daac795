import { spawnSync } from 'node:child_process';
import { readManifest, root } from './workspace.js';

/** Installs the dependencies with the pinned pnpm, which npm fetches. Returns whether that worked. */
export function install() {
  console.error('Installing dependencies...');
  const pnpm = readManifest(root).packageManager;
  const command = `npm exec --yes --loglevel=error -- ${pnpm} install --loglevel=info --prod=false`;
  // Standard input and output belong to the program that runs afterwards. The shell finds npm.cmd on Windows.
  const options = { cwd: root, stdio: ['ignore', 2, 2], shell: true };
  return spawnSync(`${command} --config.confirm-modules-purge=false`, options).status === 0;
}

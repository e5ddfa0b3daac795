import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './workspace.js';

// Inside node_modules, so that removing that folder also forgets what was done.
const stamps = join(root, 'node_modules', '.cache', 'tabulog');

/** Text that changes when one of the files is written, added or removed. No file is read, to keep start-up short. */
export function fingerprint(files) {
  return files
    .map((file) => {
      const stats = statSync(file, { throwIfNoEntry: false });
      return `${file} ${stats?.size} ${stats?.mtimeMs}\n`;
    })
    .join('');
}

/** The fingerprint saved when `step` last succeeded. */
export function readStamp(step) {
  try {
    return readFileSync(join(stamps, step), 'utf8');
  } catch {
    return undefined;
  }
}

export function writeStamp(step, text) {
  mkdirSync(stamps, { recursive: true });
  writeFileSync(join(stamps, step), text);
}

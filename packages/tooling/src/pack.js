import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { npm } from './run.js';
import { publicPackages, stage } from './stage.js';

/** Writes the tarball of every public package, which must be built. Gives their paths by package name. */
export async function pack(destination) {
  const staging = mkdtempSync(join(tmpdir(), 'tabulog-pack-'));
  try {
    const packages = publicPackages();
    for (const current of packages) await stage(current, join(staging, current.id));
    mkdirSync(destination, { recursive: true });
    const folders = packages.map(({ id }) => join(staging, id));
    const report = JSON.parse(npm(['pack', '--json', '--pack-destination', destination, ...folders], staging));
    return new Map(Object.values(report).map(({ name, filename }) => [name, join(destination, filename)]));
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

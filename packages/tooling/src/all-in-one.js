import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { publicPackages, stage } from './stage.js';
import { filesBelow, readManifest, root } from './workspace.js';

/**
 * Makes the top of the repository into one package, which is what npm installs from a Git address. Its `dist/` gets
 * every public package, and they import each other by path.
 */
export async function buildAllInOne() {
  const dist = join(root, 'dist');
  const packages = publicPackages();
  rmSync(dist, { recursive: true, force: true });
  const entries = new Map();
  for (const current of packages) {
    await stage(current, join(dist, current.id));
    for (const [subpath, entry] of Object.entries(current.manifest.exports)) {
      entries.set(current.manifest.name + subpath.slice(1), join(dist, current.id, entry.default));
    }
  }
  for (const file of filesBelow(dist).filter((name) => /\.[jt]s$/.test(name))) {
    const byPath = (whole, before, specifier) => {
      if (!entries.has(specifier)) return whole;
      return `${before}"./${relative(dirname(file), entries.get(specifier)).replaceAll(sep, '/')}"`;
    };
    writeFileSync(file, readFileSync(file, 'utf8').replace(/(\bfrom |\bimport[ (])['"]([^'"\n]+)['"]/g, byPath));
  }
}

/** The outside dependencies that the top manifest lacks. npm reads it before anything is built, so it has to list them. */
export function missingDependencies() {
  const { dependencies = {} } = readManifest(root);
  return publicPackages()
    .flatMap(({ manifest }) => Object.entries(manifest.dependencies ?? {}))
    .filter(([name, range]) => !range.startsWith('workspace:') && dependencies[name] !== range)
    .map(([name, range]) => `${name}@${range}`);
}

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
  requireOutsideDependencies(packages);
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

/** npm reads the top manifest before anything is built, so that has to list them itself. */
function requireOutsideDependencies(packages) {
  const { dependencies = {} } = readManifest(root);
  for (const { manifest } of packages) {
    for (const [name, range] of Object.entries(manifest.dependencies ?? {})) {
      if (range.startsWith('workspace:') || dependencies[name] === range) continue;
      throw new Error(`${manifest.name} needs ${name}@${range}; add it to the dependencies of the top package.json`);
    }
  }
}

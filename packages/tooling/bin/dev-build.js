// Usage: dev-build.js [--no-check] [PACKAGE...]
import { ensureInstalled, fail } from '../src/set-up.js';
import { listPackages } from '../src/workspace.js';

const packages = listPackages();
const args = process.argv.slice(2).filter((arg) => arg !== '--');
const names = args.filter((arg) => arg !== '--no-check');

function find(name) {
  return packages.find(({ id, manifest }) => name === id || name === manifest.name);
}

const chosen = new Set(
  names.length === 0 ? packages : names.map((name) => find(name) ?? fail(`There is no package called ${name}.`)),
);
// The loop also visits what it adds.
for (const { manifest } of chosen) {
  for (const dependency of packages) {
    if (manifest.dependencies?.[dependency.manifest.name]) chosen.add(dependency);
  }
}

await ensureInstalled(packages);
const { buildPackages } = await import('../src/build.js');
const { compiled, bundled } = await buildPackages([...chosen], { check: !args.includes('--no-check') });
process.exitCode = compiled && bundled ? 0 : 1;

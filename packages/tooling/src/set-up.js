// This runs before anything is installed, and on every `npm start`: what only real work needs is imported late.
import { join } from 'node:path';
import { fingerprint, readStamp, writeStamp } from './stamp.js';
import { filesBelow, listPackages, projectsOf, root } from './workspace.js';

/** The status by which the command line reports an error, as opposed to a goal that failed. */
const ERROR_STATUS = 2;

export function fail(message) {
  console.error(message);
  process.exit(ERROR_STATUS);
}

function manifests(packages) {
  return [
    ...['package.json', 'pnpm-lock.yaml', 'pnpm-workspace.yaml'].map((name) => join(root, name)),
    ...packages.map(({ folder }) => join(folder, 'package.json')),
  ];
}

function buildInputs(packages) {
  return [
    ...manifests(packages),
    join(root, 'tsconfig.base.json'),
    ...filesBelow(join(root, 'packages', 'tooling', 'tsconfig')),
    ...packages.flatMap((each) => [...projectsOf(each), ...filesBelow(join(each.folder, 'src'))]),
  ];
}

function bundles(packages) {
  return packages.flatMap(({ folder, manifest }) =>
    Object.values(manifest.exports ?? {}).map((entry) => join(folder, entry.default)),
  );
}

export async function ensureInstalled(packages = listPackages()) {
  if (readStamp('install') === fingerprint(manifests(packages))) return;
  const { install } = await import('./install.js');
  if (!install()) fail('Could not install the dependencies.');
  writeStamp('install', fingerprint(manifests(packages)));
}

/** Installs and builds whatever is out of date. Types are left to `dev:build` and `build` to check. */
export async function ensureBuilt() {
  const packages = listPackages();
  await ensureInstalled(packages);
  // Taken before the build, so that a file saved meanwhile is built next time.
  const inputs = fingerprint(buildInputs(packages));
  if (readStamp('build') === inputs + fingerprint(bundles(packages))) return;
  console.error('Building...');
  const { buildPackages } = await import('./build.js');
  const { compiled, bundled } = await buildPackages(packages, { check: false });
  if (!bundled) fail('Could not build the packages.');
  if (compiled) writeStamp('build', inputs + fingerprint(bundles(packages)));
}

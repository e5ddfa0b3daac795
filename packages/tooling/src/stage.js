import { cpSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { publishedDeclarations } from './declarations.js';
import { listPackages, root } from './workspace.js';

export function publicPackages() {
  return listPackages().filter(({ manifest }) => !manifest.private);
}

/** Writes a built package into `target` as it is published. */
export async function stage(current, target) {
  const { folder } = current;
  mkdirSync(join(target, 'dist'), { recursive: true });
  const bundles = readdirSync(join(folder, 'dist')).filter((name) => name.endsWith('.js'));
  const extras = ['bin', 'README.md', 'CHANGELOG.md'].filter((name) => existsSync(join(folder, name)));
  for (const path of [...bundles.map((name) => join('dist', name)), ...extras]) {
    cpSync(join(folder, path), join(target, path), { recursive: true });
  }
  cpSync(join(root, 'LICENSE'), join(target, 'LICENSE'));
  for (const [name, text] of await publishedDeclarations(current)) writeFileSync(join(target, 'dist', name), text);
  writeFileSync(join(target, 'package.json'), `${JSON.stringify(publishedManifest(current.manifest), null, 2)}\n`);
}

function publishedManifest({ scripts, devDependencies, files, ...manifest }) {
  const versions = new Map(publicPackages().map(({ manifest: { name, version } }) => [name, version]));
  return {
    ...manifest,
    exports: mapValues(manifest.exports, (entry) => ({ ...entry, types: entry.default.replace(/\.js$/, '.d.ts') })),
    dependencies: mapValues(manifest.dependencies ?? {}, (range, name) =>
      range === 'workspace:^' ? `^${versions.get(name)}` : range,
    ),
  };
}

function mapValues(object, change) {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
}

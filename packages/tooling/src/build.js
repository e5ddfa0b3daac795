import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join, relative } from 'node:path';
import { build as esbuild } from 'esbuild';
import { ALLOWED_IMPORTS } from './allowed-imports.js';
import { compactPrologPlugin } from './compact-prolog.js';
import { fingerprint, readStamp, writeStamp } from './stamp.js';
import { filesBelow, projectsOf, root } from './workspace.js';

const INLINED = ['terms', 'tries', 'wam', 'tabling', 'slg', 'dra', 'trie-codegen', 'builtins'];

export const tscPath = createRequire(import.meta.url).resolve('typescript/bin/tsc');

/** Runs tsc with its messages on standard error, and returns whether it had none. It emits in either case. */
export function tsc(...args) {
  return spawnSync(process.execPath, [tscPath, ...args], { cwd: root, stdio: ['ignore', 2, 2] }).status === 0;
}

/** tsc leaves the output of a deleted source behind, where imports would still find it. */
export function removeOrphans({ folder }) {
  const modules = join(folder, 'dist', 'modules');
  for (const output of filesBelow(modules)) {
    const source = join(folder, 'src', relative(modules, output).replace(/\.(js|d\.ts)$/, '.ts'));
    if (!existsSync(source)) rmSync(output);
  }
}

/** Joins tsc's modules into one file for each entry of the exports map. Returns whether that worked. */
async function bundle({ folder, manifest }, plugins) {
  const dist = join(folder, 'dist');
  const entryPoints = Object.values(manifest.exports ?? {})
    .map((entry) => join(dist, 'modules', basename(entry.default)))
    .filter(existsSync);
  if (entryPoints.length === 0) return true;

  let outputFiles;
  try {
    ({ outputFiles } = await esbuild({
      absWorkingDir: folder,
      entryPoints,
      outdir: dist,
      bundle: true,
      // Entries share what they both import, so that no class exists twice.
      splitting: true,
      packages: 'external',
      format: 'esm',
      platform: 'neutral',
      target: 'es2022',
      // The package's `sideEffects: false` speaks of its entries. It must not drop imports between its own modules.
      ignoreAnnotations: true,
      tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
      plugins,
      write: false,
    }));
  } catch (error) {
    // esbuild has already printed the errors that it lists.
    if (error.errors) return false;
    throw error;
  }

  for (const { path, text } of outputFiles) {
    if (!existsSync(path) || readFileSync(path, 'utf8') !== text) writeFileSync(path, text);
  }
  const current = new Set(outputFiles.map(({ path }) => basename(path)));
  for (const name of readdirSync(dist)) {
    if (name.endsWith('.js') && !current.has(name)) rmSync(join(dist, name));
  }
  return true;
}

/** Bundles the packages. Those with hot code, and with sources newer than their bundles, go through the inliner. */
export async function bundleAll(packages) {
  const cold = packages.filter(({ id }) => !INLINED.includes(id));
  const hot = packages.filter((each) => !cold.includes(each) && readStamp(`inline-${each.id}`) !== inlineInputs(each));
  const plugins = hot.length === 0 ? [] : [(await import('./inline/plugin.js')).inlinePlugin(hot)];
  const results = await Promise.all([
    ...cold.map((each) => bundle(each, [compactPrologPlugin])),
    ...hot.map((each) => bundle(each, plugins)),
  ]);
  if (!results.every(Boolean)) return false;
  for (const each of hot) writeStamp(`inline-${each.id}`, inlineInputs(each));
  return true;
}

function inlineInputs({ id, folder }) {
  const sources = [id, ...ALLOWED_IMPORTS[id].code, 'tooling'].flatMap((name) =>
    filesBelow(join(root, 'packages', name, 'src')),
  );
  return fingerprint([...sources, join(folder, 'package.json'), join(folder, 'dist', 'index.js')]);
}

/** Builds what changed in the packages with a single tsc process. They must include all that they depend on. */
export async function buildPackages(packages, { check }) {
  packages.forEach(removeOrphans);
  const compiled = tsc('--build', ...(check ? [] : ['--noCheck']), ...packages.flatMap(projectsOf));
  const bundled = await bundleAll(packages);
  return { compiled, bundled };
}

import { Buffer } from 'node:buffer';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { readManifest, root } from './workspace.js';

const folder = join(root, 'packages', 'cli');

/** Joins the command line and the engine into the one script that `packages/cli/bin/cached-script.js` loads. */
export async function bundleCommand() {
  const entry = join(folder, 'dist', 'modules', 'index.js');
  if (!existsSync(entry)) return;
  const outsiders = Object.entries(readManifest(folder).dependencies)
    .filter(([, range]) => !range.startsWith('workspace:'))
    .map(([name]) => name);
  const { outputFiles } = await build({
    absWorkingDir: folder,
    entryPoints: [entry],
    bundle: true,
    // The launcher runs `tabulog compare` from the ordinary modules.
    external: [...outsiders, './compare/index.js'],
    format: 'cjs',
    platform: 'node',
    target: 'es2022',
    minifyWhitespace: true,
    minifyIdentifiers: !process.env.TABULOG_KEEP_NAMES,
    lineLimit: 200,
    define: { 'import.meta.url': 'location.href' },
    banner: {
      js: `(function (module, require, path) { 'use strict';
        const location = { get href() { return require('node:url').pathToFileURL(path).href; } };`,
    },
    footer: { js: '})' },
    write: false,
  });
  const { text } = outputFiles[0];
  // The launcher reads it a byte to a character, which is the quickest way.
  if (Buffer.byteLength(text) !== text.length) throw new Error('the bundle of the command line is not ASCII');
  const script = `${text}// ${createHash('sha256').update(text).digest('hex')}`;
  const path = join(folder, 'dist', 'command.cjs');
  if (existsSync(path) && readFileSync(path, 'utf8') === script) return;
  writeFileSync(path, script);
  // The first run writes the code cache.
  spawnSync(process.execPath, [join(folder, 'bin', 'tabulog.js'), '--version']);
}

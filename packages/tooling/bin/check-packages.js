// Installs the packages as users do, and tries them. The install from Git takes the last commit, not the working tree.
import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { npm, run } from '../src/run.js';
import { ensureBuilt } from '../src/set-up.js';
import { root } from '../src/workspace.js';

await ensureBuilt();
const { publint } = await import('publint');
const { formatMessage } = await import('publint/utils');
const { tsc, tscPath } = await import('../src/build.js');
const { pack } = await import('../src/pack.js');
const { publicPackages } = await import('../src/stage.js');

const PROGRAM = ':- table path/2.\npath(X, Z) :- path(X, Y), edge(Y, Z).\npath(X, Z) :- edge(X, Z).\n';

const USE_ENGINE = `
import { createEngine, type Engine } from 'tabulog';
import { nodeFiles } from 'tabulog/node';
const engine: Engine = createEngine({ files: nodeFiles() });
engine.consultFile('path.pl');
engine.consult('edge(a, b). edge(b, a).');
// @ts-expect-error The types would be of no use if they allowed this.
engine.nothing?.();
console.log(engine.query('path(a, X)').count());
`;

const USE_TRIES = `
import { Tag, Variable, compound } from '@tabulog/terms';
import { VariantSet } from '@tabulog/tries';
const set = new VariantSet();
for (const name of ['X', 'Y']) set.add(compound('f', new Variable(name)));
console.log(set.size, typeof Tag.Atom);
`;

function install(name, specifiers) {
  console.log(`Installing ${name}`);
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  npm(['install', '--no-audit', '--no-fund', '--prefer-offline', ...specifiers], folder);
  return folder;
}

/** Compiles a program as strictly as a user might, checking the packages' declarations too, and runs it. */
function runTypeScript(cwd, source) {
  writeFileSync(join(cwd, 'use.ts'), source);
  const flags = ['--strict', '--isolatedModules', '--verbatimModuleSyntax', '--module', 'nodenext'];
  run(process.execPath, [tscPath, ...flags, '--target', 'es2022', 'use.ts'], { cwd });
  return run(process.execPath, ['use.js'], { cwd });
}

/** Compiles code that claims to need public exports only against the declarations installed in `cwd`. */
function compileOutsiders(cwd) {
  const examples = join(root, 'docs', 'examples');
  for (const name of readdirSync(examples).filter((each) => each.endsWith('.ts'))) {
    cpSync(join(examples, name), join(cwd, 'outside', name));
  }
  for (const id of ['slg', 'dra']) {
    cpSync(join(root, 'packages', id, 'src'), join(cwd, 'outside', id), { recursive: true });
  }
  const compilerOptions = {
    noEmit: true,
    types: ['node'],
    typeRoots: [join(root, 'node_modules', '@types')],
    paths: { 'better-sqlite3': [join(examples, 'node_modules', '@types', 'better-sqlite3', 'index.d.ts')] },
  };
  const project = { extends: join(root, 'tsconfig.base.json'), compilerOptions };
  writeFileSync(join(cwd, 'outside', 'tsconfig.json'), JSON.stringify(project));
  assert.ok(tsc('--project', join(cwd, 'outside')), 'An example or a scheduler uses what is not published');
}

function tryEngineAndCommand(cwd, moreSource = '') {
  writeFileSync(join(cwd, 'path.pl'), PROGRAM);
  writeFileSync(join(cwd, 'edges.csv'), '"a",b\n');
  assert.equal(runTypeScript(cwd, moreSource + USE_ENGINE), '2\n');
  const tabulog = (...args) => run(join(cwd, 'node_modules', '.bin', 'tabulog'), args, { cwd });
  assert.equal(tabulog('path.pl', '--facts', 'edge=edges.csv', '-q', 'path(a, X)'), 'X = b\n');
  const comparison = ['path.pl', '--facts', 'edge=edges.csv', '-q', 'path(a, X)', '-b', 'slg,dra', '--runs', '1'];
  tabulog('compare', ...comparison, '--html', 'report.html');
  assert.match(readFileSync(join(cwd, 'report.html'), 'utf8'), /<svg/);
  assert.match(tabulog('--version'), /^tabulog \d/);
}

async function lint({ folder, manifest }, path) {
  assert.ok(existsSync(join(folder, 'README.md')), `${manifest.name} has no README`);
  assert.equal(manifest.sideEffects, false, `${manifest.name} must declare sideEffects: false`);
  const tarball = new Uint8Array(readFileSync(path)).buffer;
  const { messages, pkg } = await publint({ pack: { tarball }, level: 'warning' });
  assert.deepEqual(
    messages.map((message) => `${manifest.name}: ${formatMessage(message, pkg)}`),
    [],
  );
}

const scratch = mkdtempSync(join(tmpdir(), 'tabulog-install-'));
try {
  const packages = publicPackages();
  const tarballs = await pack(join(scratch, 'packed'));
  for (const current of packages) await lint(current, tarballs.get(current.manifest.name));

  const entries = packages.flatMap(({ manifest }) =>
    Object.keys(manifest.exports).map((subpath) => manifest.name + subpath.slice(1)),
  );
  const importAll = entries.map((entry, at) => `export * as entry${at} from '${entry}';\n`).join('');
  const installed = install('tarballs', [...tarballs.values()]);
  tryEngineAndCommand(installed, importAll);
  compileOutsiders(installed);

  const tries = install('tries', [tarballs.get('@tabulog/tries'), tarballs.get('@tabulog/terms')]);
  assert.equal(runTypeScript(tries, USE_TRIES), '1 number\n');

  tryEngineAndCommand(install('git', [`tabulog@git+${pathToFileURL(join(root, '.git', '..')).href}`]));
  console.log('The packages work as installed.');
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { checkImports } from '../src/check-imports.js';

const MANIFESTS: Record<string, object> = {
  builtins: { exports: { './node': {} } },
  engine: { dependencies: { '@tabulog/builtins': '*', '@tabulog/tries': '*' } },
  tabulog: { exports: { './node': {} }, dependencies: { '@tabulog/builtins': '*' } },
};

/** A workspace of one package with one file, at `path` below packages/. */
function workspaceWith(path: string, text: string, manifest?: object) {
  const workspace = mkdtempSync(join(tmpdir(), 'tabulog-imports-'));
  onTestFinished(() => rmSync(workspace, { recursive: true }));
  const [id] = path.split('/');
  const file = join(workspace, 'packages', path);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
  writeFileSync(join(workspace, 'packages', id, 'package.json'), JSON.stringify(manifest ?? MANIFESTS[id] ?? {}));
  return workspace;
}

test.each([
  ['engine/src/a.ts', "import { a } from '@tabulog/builtins';"],
  ['engine/src/a.ts', "import type { A } from '@tabulog/tries';"],
  ['engine/src/a.ts', "export { type A, type B } from '@tabulog/tries';"],
  ['engine/src/a.ts', "type A = import('@tabulog/tries').A;"],
  ['terms/src/a.ts', "// import 'node:fs';\nimport { b } from './b.js';"],
  ['tries/src/a.ts', "import { b } from './node.js';"],
  ['builtins/src/node.ts', "import 'node:fs';\nimport './node/files.js';\nimport './host.js';"],
  ['builtins/src/node/files.ts', "import 'node:fs';"],
  ['tabulog/src/node.ts', "export * from '@tabulog/builtins/node';"],
  ['cli/src/a.ts', "import 'node:fs';"],
])('%s may say %j', (path, text) => {
  expect(checkImports(workspaceWith(path, text))).toEqual([]);
});

test.each([
  ['wam/src/a.ts', "import { a } from '@tabulog/tabling';", 'may not import'],
  ['wam/src/a.ts', "import type { A } from '@tabulog/tabling';", 'may not import'],
  ['wam/src/a.ts', "await import('tabulog');", 'may not import'],
  ['wam/src/a.ts', 'await import(name);', 'literal'],
  ['wam/src/a.ts', "import '../../tabling/src/index.js';", 'outside'],
  ['wam/src/a.ts', "import 'fast-check';", 'not among'],
  ['engine/src/a.ts', "import { a, type A } from '@tabulog/tries';", 'only types'],
  ['engine/src/a.ts', "export * from '@tabulog/tries';", 'only types'],
  ['engine/src/a.ts', "import '@tabulog/tries';", 'only types'],
  ['terms/src/a.ts', "import 'node:fs';", '/node entries only'],
  ['terms/src/a.ts', "import 'fs';", '/node entries only'],
  ['tries/src/node.ts', "import 'node:fs';", '/node entries only'],
  ['builtins/src/index.ts', "import './node/files.js';", '/node entries only'],
  ['tabulog/src/index.ts', "import '@tabulog/builtins/node';", '/node entries only'],
  ['unlisted/src/index.ts', '', 'has no entry'],
])('%s may not say %j', (path, text, reason) => {
  expect(checkImports(workspaceWith(path, text))).toEqual([expect.stringContaining(reason)]);
});

test('a forbidden dependency is reported even if nothing imports it', () => {
  const workspace = workspaceWith('engine/src/a.ts', '', { dependencies: { '@tabulog/slg': '*' } });
  expect(checkImports(workspace)).toEqual(['packages/engine/package.json: engine may not depend on @tabulog/slg']);
});

test('the command fails and names the file and line', () => {
  const command = fileURLToPath(new URL('../bin/check-imports.js', import.meta.url));
  const workspace = workspaceWith('slg/src/a.ts', "\nimport '@tabulog/dra';");
  expect(spawnSync(process.execPath, [command, workspace], { encoding: 'utf8' })).toMatchObject({
    status: 1,
    stderr: 'packages/slg/src/a.ts:2: slg may not import @tabulog/dra\n',
  });
});

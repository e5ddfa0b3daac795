// Compiles better-sqlite3 unless that has been done. It needs a C++ compiler, make and Python.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const folder = dirname(createRequire(import.meta.url).resolve('better-sqlite3/package.json'));
const nodePrefix = dirname(dirname(process.execPath));

if (!existsSync(join(folder, 'build/Release/better_sqlite3.node'))) {
  // Without optimisation it compiles several times as fast, and the example does not need the speed.
  const env = { ...process.env, CFLAGS: '-O0', CXXFLAGS: '-O0' };
  if (existsSync(join(nodePrefix, 'include/node/node.h'))) Object.assign(env, { npm_config_nodedir: nodePrefix });
  execSync('npm run build-release', { cwd: folder, env, stdio: ['ignore', 'ignore', 'inherit'] });
}

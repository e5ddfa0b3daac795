// npm runs this when it installs the repository from Git. pnpm runs it after every install here, which is no such case.
import { basename } from 'node:path';
import { ensureBuilt } from '../src/set-up.js';

const isOwnInstall = basename(process.env.npm_execpath ?? '').startsWith('pnpm');
if (!isOwnInstall) {
  await ensureBuilt();
  const { buildAllInOne } = await import('../src/all-in-one.js');
  await buildAllInOne();
}

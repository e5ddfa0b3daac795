// Usage: pack.js DIR
import { resolve } from 'node:path';
import { ensureBuilt, fail } from '../src/set-up.js';

const args = process.argv.slice(2).filter((arg) => arg !== '--');
if (args.length !== 1) fail('Usage: npm run pack -- DIR');
await ensureBuilt();
const { pack } = await import('../src/pack.js');
// npm moves to the top of the repository before it runs a script.
const tarballs = await pack(resolve(process.env.INIT_CWD ?? '.', args[0]));
for (const path of tarballs.values()) console.log(path);

// Usage: build.js [--out FOLDER]
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSite, runScript } from './site.js';

await runScript('out', async (out = fileURLToPath(new URL('../dist', import.meta.url))) => {
  // npm moves to the top of the repository before it runs a script.
  const folder = resolve(process.env.INIT_CWD ?? '.', out);
  await buildSite(folder);
  console.log(`The playground is in ${folder}`);
});

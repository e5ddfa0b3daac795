import { ensureBuilt } from '../src/set-up.js';

await ensureBuilt();
// npm moves to the top of the repository before it runs a script.
if (process.env.npm_lifecycle_event === 'start' && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
// In this process, so that there is one start-up to pay for and no signal or exit status to pass on.
await import('../../cli/bin/tabulog.js');

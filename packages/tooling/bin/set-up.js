import { ensureBuilt } from '../src/set-up.js';

await ensureBuilt();

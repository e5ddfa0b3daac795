#!/usr/bin/env node
// CommonJS, since starting Node's loader of ES modules takes longer than loading the whole command from a code cache.
const { join } = require('node:path');
const { loadScript } = require('./cached-script.js');
const { tuneOptimiser } = require('./optimiser.js');

async function start(args) {
  // The comparison imports modules that the user names, which must get the same classes as it has.
  if (args[0] === 'compare') {
    process.exitCode = await (await import('../dist/index.js')).main(args);
    return;
  }
  const { exports, saveCache } = loadScript(join(__dirname, '..', 'dist', 'command.cjs'));
  // A cache that is saved under these flags would be refused at the next start, which has none of them yet.
  if (!saveCache) tuneOptimiser();
  const status = await exports.main(args);
  if (saveCache) {
    await require('./warm-up.js').warmUp(exports.main);
    saveCache();
  }
  // Everything is written by now. Leaving at once spares the run a last garbage collection and the freeing of the heap.
  process.exit(status);
}

start(process.argv.slice(2));

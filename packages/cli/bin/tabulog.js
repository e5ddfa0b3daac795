#!/usr/bin/env node
// CommonJS, since starting Node's loader of ES modules takes longer than loading the whole command from a code cache.
const { join } = require('node:path');
const { loadScript } = require('./cached-script.js');

async function start(args) {
  // The comparison imports modules that the user names, which must get the same classes as it has.
  if (args[0] === 'compare') return (await import('../dist/index.js')).main(args);
  const { exports, saveCache } = loadScript(join(__dirname, '..', 'dist', 'command.cjs'));
  const status = await exports.main(args);
  await saveCache(() => require('./warm-up.js').warmUp(exports.main));
  return status;
}

start(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});

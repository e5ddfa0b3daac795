/** Passes that gain nothing on code over typed arrays, and the inlining of functions that are better called. */
const FLAGS = [
  '--no-turbo-loop-peeling',
  '--no-turbo-escape',
  '--no-turbo-store-elimination',
  '--no-turbo-cf-optimization',
  '--no-turbo-move-optimization',
  '--max-inlined-bytecode-size=280',
];

/**
 * Node 20 has no compiler between its baseline and its optimiser, so a short run spends much of its time waiting for
 * the latter. This gives it less to do. Other versions of V8 have other flags, and a user's own flags are left to rule.
 */
exports.tuneOptimiser = () => {
  if (!process.versions.v8.startsWith('11.3.') || process.execArgv.length > 0) return;
  require('node:v8').setFlagsFromString(FLAGS.join(' '));
};

const { accessSync, constants, readFileSync, renameSync, rmSync, writeFileSync } = require('node:fs');
const { dirname } = require('node:path');
const { Script } = require('node:vm');

/** V8 tells sources apart by their length alone, so the script ends in a hash of itself, and its cache begins with that. */
const STAMP_LENGTH = 32;

function readCache(path, stamp) {
  try {
    const bytes = readFileSync(path);
    return bytes.toString('latin1', 0, STAMP_LENGTH) === stamp ? bytes.subarray(STAMP_LENGTH) : undefined;
  } catch {
    return undefined;
  }
}

function isWritable(folder) {
  try {
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Does nothing on a full disk, since the command works without a cache. */
function writeCache(path, contents) {
  const draft = `${path}.${process.pid}`;
  try {
    try {
      writeFileSync(draft, contents);
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    if (!error.syscall) throw error;
  }
}

/**
 * Runs a script whose value is a function of `module`, `require` and its own path. V8's code for it is kept in a file
 * beside it, one for each version of Node. If there was no usable one, the result has `saveCache`, which writes the
 * code of the functions that have run by then.
 */
exports.loadScript = (filename) => {
  const source = readFileSync(filename, 'latin1');
  const stamp = source.slice(-STAMP_LENGTH);
  const path = `${filename}.${process.version}-${process.arch}.cache`;
  const cachedData = readCache(path, stamp);
  const script = new Script(source, { filename, cachedData });
  const loaded = {};
  script.runInThisContext()(loaded, require, filename);
  // V8 refuses code that was compiled under other flags, so a run with flags must not replace the usual cache.
  const hasFlags = process.execArgv.length > 0 || Boolean(process.env.NODE_OPTIONS);
  const needsCache = (!cachedData || (script.cachedDataRejected && !hasFlags)) && isWritable(dirname(path));
  const saveCache = () => writeCache(path, Buffer.concat([Buffer.from(stamp), script.createCachedData()]));
  return { exports: loaded.exports, saveCache: needsCache ? saveCache : undefined };
};

import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { context } from 'esbuild';

const folder = fileURLToPath(new URL('..', import.meta.url));
const ERROR_STATUS = 2;

function prepare(options) {
  return context({
    absWorkingDir: folder,
    entryPoints: {
      index: 'src/index.html',
      icon: 'src/icon.svg',
      style: 'src/styles/index.css',
      main: 'src/main.ts',
      worker: 'src/worker/index.ts',
    },
    loader: { '.html': 'copy', '.svg': 'copy' },
    outdir: 'dist',
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    ...options,
  });
}

/** Writes the page's files into a folder. */
export async function buildSite(outdir) {
  const site = await prepare({ outdir });
  await site.rebuild().finally(() => site.dispose());
}

/** Serves the page from memory to this machine only. Port 0 takes any that is free. */
export async function serveSite(port) {
  const site = await prepare({ write: false, sourcemap: true });
  try {
    await site.rebuild();
    const server = await site.serve({ host: '127.0.0.1', ...(port === undefined ? {} : { port }) });
    return { url: `http://127.0.0.1:${server.port}/`, close: () => site.dispose() };
  } catch (error) {
    await site.dispose();
    throw error;
  }
}

/** Runs a script that takes one optional flag, and reports its failure without a stack. */
export async function runScript(flag, script) {
  try {
    await script(parseArgs({ options: { [flag]: { type: 'string' } } }).values[flag]);
  } catch (error) {
    console.error(`error: ${error.message}`);
    process.exitCode = ERROR_STATUS;
  }
}

// Usage: serve.js [--port NUMBER]
import { runScript, serveSite } from './site.js';

const LAST_PORT = 65535;

await runScript('port', async (port) => {
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) <= LAST_PORT)) {
    throw new Error(`--port must be a number up to ${LAST_PORT}, not ${port}`);
  }
  const { url } = await serveSite(port && Number(port));
  console.log(`The playground is at ${url} (Ctrl+C stops it)`);
});

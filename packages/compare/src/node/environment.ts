import { createRequire } from 'node:module';
import { arch, availableParallelism, cpus, release, totalmem, type } from 'node:os';
import type { Environment } from '../comparison.js';

/** The versions, the hardware and the date, to be kept with a measurement. */
export function currentEnvironment(): Environment {
  // This runs from a bundle in dist/, and all the packages share one version.
  const { version } = createRequire(import.meta.url)('../package.json') as { version: string };
  return {
    date: new Date().toISOString(),
    tabulog: version,
    node: process.versions.node,
    v8: process.versions.v8,
    system: `${type()} ${release()} ${arch()}`,
    processor: cpus().at(0)?.model.trim() ?? 'unknown processor',
    cores: availableParallelism(),
    memoryBytes: totalmem(),
  };
}

import { fileURLToPath } from 'node:url';

/** The absolute form of a path from the top of the repository. This runs from benchmarks/dist/modules. */
export function inRepository(path: string): string {
  return fileURLToPath(new URL(`../../../${path}`, import.meta.url));
}

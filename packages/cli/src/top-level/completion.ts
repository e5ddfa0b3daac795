import { readdirSync } from 'node:fs';
import type { CompleterResult } from 'node:readline';

/** Completes the name of a file inside quotes, and the name of a predicate elsewhere. */
export function complete(line: string, predicateNames: () => Iterable<string>): CompleterResult {
  const quoted = /^(?:[^']|'[^']*')*'([^']*)$/.exec(line)?.[1];
  const word = quoted?.replace(/^.*\//, '') ?? /(?<![\p{L}\d_])\p{Ll}[\p{L}\d_]*$/u.exec(line)?.[0];
  if (word === undefined) return [[], line];
  const names = quoted === undefined ? predicateNames() : filesIn(quoted.slice(0, quoted.length - word.length));
  return [[...new Set(names)].filter((name) => name.startsWith(word)).sort(), word];
}

function filesIn(folder: string): string[] {
  try {
    const entries = readdirSync(folder || '.', { withFileTypes: true });
    return entries.map((entry) => (entry.isDirectory() ? `${entry.name}/` : entry.name));
  } catch {
    return [];
  }
}

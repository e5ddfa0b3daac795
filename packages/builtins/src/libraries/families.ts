// For predicates that exist at several arities and differ only in the number of their arguments.

/** What `write` gives for each count from `least` to `most`, joined by `separator`. */
export function forEachCount(least: number, most: number, separator: string, write: (count: number) => string): string {
  return Array.from({ length: most - least + 1 }, (_, index) => write(least + index)).join(separator);
}

/** `count` arguments, each preceded by a comma: `pattern` with `#` replaced by 1, 2 and so on. */
export function numbered(count: number, pattern: string): string {
  return forEachCount(1, count, '', (index) => `, ${pattern.replaceAll('#', String(index))}`);
}

import type { TableLayout, TableSpace } from '@tabulog/tries';
import type { Machine } from '@tabulog/wam';
import { CompiledTables } from './compiled-tables.js';

export interface CompiledTriesOptions {
  /**
   * Compile every table at its first read, whatever the cost, and give its answers in the order of the trie. By default a table
   * is compiled once rereading has paid for it, and keeps its order.
   */
  readonly eager?: boolean | undefined;
  /** Leave a design that has no compiled form uncompiled, rather than refuse it. */
  readonly optional?: boolean | undefined;
}

/** What `createEngine` takes as `compiledTries`. */
export type TrieCompiler = (machine: Machine, space: TableSpace) => CompiledTables | undefined;

export const NO_COMPILED_FORM =
  'this table design has no compiled form; compiled tries need a trie for each table, as trie and gt-t have';

export function compilableLayout({ layout }: TableSpace): TableLayout | undefined {
  return layout?.isCompilable && layout.climb ? layout : undefined;
}

/** Runs completed tables as trie instructions. */
export function compiledTries({ eager = false, optional = false, ...others }: CompiledTriesOptions = {}): TrieCompiler {
  const [unknown] = Object.keys(others);
  if (unknown) throw new TypeError(`unknown compiledTries option '${unknown}'; the choices are eager, optional`);
  if (typeof eager !== 'boolean' || typeof optional !== 'boolean') {
    throw new TypeError("the compiledTries options 'eager' and 'optional' must be true or false");
  }
  return (machine, space) => {
    const layout = compilableLayout(space);
    if (!layout && !optional) throw new TypeError(NO_COMPILED_FORM);
    return layout && new CompiledTables(machine, space, layout, eager);
  };
}

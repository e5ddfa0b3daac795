import { Arena, isRef, type Heap } from '@tabulog/terms';
import { GlobalTables, referent } from './global-tables.js';
import type { TrieNode } from './node-layout.js';
import type { Entry, Splicer, Table, TableDesign } from './table-space.js';

/**
 * The global trie for terms, section 3.2 of the paper. Each argument and substitution term is one path of the global
 * trie, and a tuple has a table node for each of its terms. A term always ends in a leaf, whose link counts the
 * references to it. Variables are numbered across the whole tuple.
 */
class GlobalTrieForTerms extends GlobalTables implements Splicer {
  readonly splicer: Splicer = this;
  private readonly references: Arena;

  constructor(heap: Heap) {
    super(heap, true);
    this.references = new Arena(heap.budget, { purpose: 'tables' });
  }

  insert(table: Table, terms: Int32Array, at: number, width: number): Entry {
    return this.insertTerms(table, terms, at, at + width, false);
  }

  add(table: Table, terms: Int32Array, at: number, width: number): Entry {
    return this.insertTerms(table, terms, at, at + width, true);
  }

  prefix(table: Table, constants: Int32Array, count: number): TrieNode {
    return this.insert(table, constants, 0, count);
  }

  /** Only the references are copied, however large the terms. */
  splice(prefix: TrieNode, entry: Entry): Entry {
    const { tables, references } = this;
    if (tables.parent(tables.parent(entry)) === 0) return this.refer(prefix, referent(tables.token(entry)), true);
    references.top = 0;
    tables.climb(entry, references);
    let node = prefix;
    for (let at = references.top - 1; at >= 0; at--) node = this.refer(node, referent(references.cells[at]), at === 0);
    return node;
  }

  countRepeats(prefix: TrieNode, table: Table): number {
    return this.tables.countTwins(prefix, table);
  }

  skipRepeats(prefix: TrieNode, entry: Entry): Entry {
    return this.tables.skipTwins(prefix, entry);
  }

  get skipped(): number {
    return this.tables.skipped;
  }

  load(entry: Entry, width: number): number {
    const { heap, global, tables, root } = this;
    const first = heap.allocate(width);
    for (let at = first + width - 1, node = entry; at >= first; at--, node = tables.parent(node)) {
      const leaf = referent(tables.token(node));
      const token = global.token(leaf);
      if (global.parent(leaf) !== root || isRef(token)) {
        heap.top = first;
        return this.loadTerms(entry, width);
      }
      heap.cells[at] = token;
    }
    return first;
  }

  protected retain(leaf: TrieNode): void {
    this.global.setLink(leaf, this.global.link(leaf) + 1);
  }

  protected release(leaf: TrieNode): void {
    const references = this.global.link(leaf) - 1;
    if (references > 0) this.global.setLink(leaf, references);
    else this.global.removePath(leaf);
  }

  protected prune(node: TrieNode): void {
    while (this.global.isBare(node)) node = this.global.removeBare(node);
  }

  private insertTerms(table: Table, terms: Int32Array, at: number, end: number, onlyNew: boolean): Entry {
    const { tokenizer } = this;
    let node = table | 0;
    tokenizer.begin();
    try {
      for (; at < end; at++) node = this.refer(node, this.share(this.root, terms[at]), onlyNew && at === end - 1);
      return node;
    } finally {
      tokenizer.end();
    }
  }

  private loadTerms(entry: Entry, width: number): number {
    const { builder, tables } = this;
    builder.begin();
    for (let node = entry; width > 0; width--, node = tables.parent(node)) {
      this.prependPath(referent(tables.token(node)));
    }
    return builder.finish();
  }
}

/** GT-T: every argument and substitution term is stored once, however many calls and answers have it. */
export function globalTrie(): TableDesign {
  return { name: 'gt-t', create: (heap) => new GlobalTrieForTerms(heap) };
}

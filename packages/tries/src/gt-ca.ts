import { Arena, type Heap } from '@tabulog/terms';
import { GlobalTables, referent } from './global-tables.js';
import { BLOCK_CELLS } from './node-pool.js';
import type { TrieNode } from './node-layout.js';
import type { Entry, Table, TableDesign } from './table-space.js';

/**
 * The global trie for calls and answers, section 3.1 of the paper. A whole tuple is one path of the global trie, and
 * a table is a single level of references. A path may end inside another, so every node needs a field for its count.
 */
class GlobalTrieForTuples extends GlobalTables {
  /** That extra field, kept beside the nodes so that the other designs do not pay for it. */
  private readonly counts: Arena;

  constructor(heap: Heap) {
    super(heap, false);
    this.counts = new Arena(heap.budget, { purpose: 'tables' });
  }

  override get bytes(): number {
    return super.bytes + this.global.nodes * Int32Array.BYTES_PER_ELEMENT;
  }

  insert(table: Table, terms: Int32Array, at: number, width: number): Entry {
    const { tokenizer } = this;
    tokenizer.begin();
    try {
      let end = this.root;
      for (let index = 0; index < width; index++) end = this.share(end, terms[at + index]);
      if (fieldOf(end) >= this.counts.top) this.addCounts(end);
      return this.refer(table, end);
    } finally {
      tokenizer.end();
    }
  }

  load(entry: Entry): number {
    this.builder.begin();
    this.prependPath(referent(this.tables.token(entry)));
    return this.builder.finish();
  }

  override abolish(table: Table): void {
    super.abolish(table);
    if (this.root !== 0) return;
    this.counts.top = 0;
    this.counts.shrink();
  }

  protected retain(node: TrieNode): void {
    this.counts.cells[fieldOf(node)]++;
  }

  protected release(node: TrieNode): void {
    this.counts.cells[fieldOf(node)]--;
    this.prune(node);
  }

  protected prune(node: TrieNode): void {
    const { global, counts } = this;
    while (global.isBare(node) && (fieldOf(node) >= counts.top || counts.cells[fieldOf(node)] === 0)) {
      node = global.removeBare(node);
    }
  }

  private addCounts(upTo: TrieNode): void {
    try {
      while (this.counts.top <= fieldOf(upTo)) this.counts.push(0);
    } catch (error) {
      this.prune(upTo);
      throw error;
    }
  }
}

function fieldOf(node: TrieNode): number {
  return (node / BLOCK_CELLS) | 0;
}

/** GT-CA: calls and answers share one trie, and so share their common prefixes. The baseline for `globalTrie`. */
export function globalTrieForCallsAndAnswers(): TableDesign {
  return { name: 'gt-ca', create: (heap) => new GlobalTrieForTuples(heap) };
}

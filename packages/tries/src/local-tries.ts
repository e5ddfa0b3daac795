import { isPointer, Tag, tagOf, type Arena, type Heap, type KeepSymbols } from '@tabulog/terms';
import type { Entry, Table, TableDesign, TableSpace } from './table-space.js';
import { Tokenizer, TupleBuilder } from './tokens.js';
import { Trie, type TrieNode } from './trie.js';

/**
 * A trie of its own for each table, with a node for each token: sections 2 and 4 of Ramakrishnan, Rao, Sagonas,
 * Swift and Warren, "Efficient Access Mechanisms for Tabled Logic Programs". A table is a root, an entry a leaf.
 */
class LocalTries implements TableSpace {
  readonly variables: Arena;
  readonly trie: Trie;
  private readonly tokenizer: Tokenizer;
  private readonly builder: TupleBuilder;

  constructor(private readonly heap: Heap) {
    this.trie = new Trie(heap.budget);
    this.tokenizer = new Tokenizer(heap);
    this.builder = new TupleBuilder(heap);
    this.variables = this.tokenizer.variables;
  }

  get bytes(): number {
    return this.trie.bytes;
  }

  get nodes(): number {
    return this.trie.nodes;
  }

  create(): Table {
    return this.trie.newRoot();
  }

  insert(table: Table, terms: Int32Array, at: number, width: number): Entry {
    let node = table;
    this.variables.top = 0;
    for (const end = at + width; at < end; at++) {
      const term = this.heap.deref(terms[at]);
      if (isPointer(term)) return this.insertTerms(node, terms, at, end);
      node = this.trie.child(node, term);
    }
    return node;
  }

  link(entry: Entry): number {
    return this.trie.link(entry);
  }

  setLink(entry: Entry, link: number): void {
    this.trie.setLink(entry, link);
  }

  load(entry: Entry, width: number): number {
    const { heap, trie } = this;
    const first = heap.allocate(width);
    let node = entry;
    for (let at = first + width - 1; at >= first; at--) {
      const token = trie.token(node);
      if (isPointer(token) || tagOf(token) === Tag.Functor) return this.loadTerms(entry);
      heap.cells[at] = token;
      node = trie.parent(node);
    }
    return trie.parent(node) === 0 ? first : this.loadTerms(entry);
  }

  remove(_table: Table, entry: Entry): void {
    this.trie.removePath(entry);
  }

  abolish(table: Table): void {
    this.trie.removeAll(table);
  }

  keepSymbols(keep: KeepSymbols): void {
    this.trie.keepSymbols(keep);
  }

  /** The rest of an insertion, from the first term that is not atomic. */
  private insertTerms(node: TrieNode, terms: Int32Array, at: number, end: number): Entry {
    const { tokenizer, trie } = this;
    tokenizer.begin();
    try {
      for (; at < end; at++) {
        tokenizer.push(terms[at]);
        while (tokenizer.hasNext) node = trie.child(node, tokenizer.next());
      }
      return node;
    } finally {
      tokenizer.end();
    }
  }

  private loadTerms(entry: Entry): number {
    const { builder, trie } = this;
    builder.begin();
    for (let node = entry; trie.parent(node) !== 0; node = trie.parent(node)) builder.prepend(trie.token(node));
    return builder.finish();
  }
}

/** The default table design: a subgoal trie for each predicate and an answer trie for each subgoal. */
export function localTries(): TableDesign {
  return { name: 'trie', create: (heap) => new LocalTries(heap) };
}

import {
  Arena,
  LONG_WALK,
  Tag,
  isCompound,
  isRef,
  payloadOf,
  requireAcyclic,
  tagOf,
  type Cell,
  type Heap,
} from '@tabulog/terms';
import type { Tokenizer } from './tokens.js';
import type { Trie, TrieNode } from './trie.js';

/** Check/insert for one term. The tokenizer numbers the variables, and its owner must `end` it afterwards. */
export class TermInserter {
  /** The last node reached by an insertion that threw. */
  stoppedAt: TrieNode = 0;
  private readonly pending: Arena;

  constructor(
    private readonly heap: Heap,
    private readonly trie: Trie,
    private readonly tokenizer: Tokenizer,
  ) {
    this.pending = new Arena(heap.budget, { purpose: 'tables' });
  }

  /** Walks a term and the trie together. It takes the tokens that `Tokenizer.next` gives, at half the cost. */
  insert(from: TrieNode, term: Cell): TrieNode {
    const { heap, trie, pending } = this;
    const { cells } = heap;
    let node = from | 0;
    try {
      for (let cell = term | 0, waiting = 0, compounds = 0; ;) {
        cell = heap.deref(cell);
        if (!isCompound(cell)) {
          node = trie.child(node, isRef(cell) || tagOf(cell) === Tag.Functor ? this.tokenizer.leafToken(cell) : cell);
          if (waiting === 0) return node;
          cell = pending.cells[--waiting];
          continue;
        }
        if (++compounds === LONG_WALK) requireAcyclic(heap, term);
        const first = payloadOf(cell);
        const functor = heap.functorOf(cell);
        const arity = heap.symbols.arityOf(functor);
        if (waiting + arity > pending.available) pending.reserveAbove(waiting, arity);
        for (let at = first + arity - 1; at > first; at--) pending.cells[waiting++] = cells[at];
        node = trie.child(node, functor);
        cell = cells[first];
      }
    } catch (error) {
      this.stoppedAt = node;
      throw error;
    }
  }
}

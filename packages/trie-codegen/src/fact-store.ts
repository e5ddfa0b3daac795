import { Arena, Known, resourceError, type Heap } from '@tabulog/terms';
import { Tokenizer } from '@tabulog/tries';
import type { Predicate } from '@tabulog/wam';
import { FOREVER, FactNodes, type FactNode, type Generation } from './fact-nodes.js';

/** The facts of one predicate. */
export interface FactTrie {
  readonly predicate: Predicate;
  readonly root: FactNode;
  facts: number;
  /** The most variables that any of its facts has had. */
  variables: number;
}

/** The oldest and the newest generation that a call is still reading, and what it cost to find out. */
export interface Readers {
  readonly oldest: Generation;
  readonly newest: Generation;
  readonly choicePoints: number;
}

const MIN_DEATHS_BETWEEN_PURGES = 32;

/** Adds and erases facts under the logical update view, and frees the dead nodes that no call can see. */
export class FactStore {
  readonly nodes: FactNodes;
  generation: Generation = 0;
  private readonly tokenizer: Tokenizer;
  private readonly tokens: Arena;
  /** Children come before their parents. */
  private readonly dead: FactNode[] = [];
  private purgeAt = MIN_DEATHS_BETWEEN_PURGES;

  constructor(
    heap: Heap,
    private readonly findReaders: () => Readers,
  ) {
    this.nodes = new FactNodes(heap.budget);
    this.tokenizer = new Tokenizer(heap);
    this.tokens = new Arena(heap.budget, { purpose: 'facts' });
  }

  newTrie(predicate: Predicate): FactTrie {
    return { predicate, root: this.nodes.add(0, 0, 0), facts: 0, variables: 0 };
  }

  /** Does nothing if a variant of the fact is there. */
  add(trie: FactTrie, args: Int32Array): void {
    const { nodes, tokens } = this;
    this.tokenizer.flatten(args, 0, trie.predicate.arity, tokens);
    // A fact without arguments is stored as if it had the one argument `[]`.
    if (tokens.top === 0) tokens.push(Known.Nil);
    let node = trie.root;
    let at = 0;
    for (; at < tokens.top; at++) {
      const child = nodes.find(node, tokens.cells[at], this.generation);
      if (child === 0) break;
      node = child;
    }
    if (at === tokens.top) return;
    nodes.reserve(tokens.top - at);
    this.advance();
    for (; at < tokens.top; at++) node = nodes.add(node, tokens.cells[at], this.generation);
    trie.variables = Math.max(trie.variables, this.tokenizer.variables.top);
    trie.facts++;
  }

  /** False if the fact had been erased already. */
  erase(trie: FactTrie, leaf: FactNode): boolean {
    const { nodes, dead } = this;
    if (!nodes.lives(leaf, this.generation)) return false;
    this.advance();
    for (let node = leaf; node !== trie.root; node = nodes.parent(node)) {
      dead.push(node);
      if (!nodes.kill(node, this.generation)) break;
    }
    trie.facts--;
    if (dead.length >= this.purgeAt) this.purge();
    return true;
  }

  clear(trie: FactTrie): void {
    const { nodes } = this;
    while (trie.facts > 0) {
      let leaf = trie.root;
      while (nodes.firstLiving(leaf) !== 0) leaf = nodes.firstLiving(leaf);
      this.erase(trie, leaf);
    }
    trie.variables = 0;
  }

  private advance(): void {
    if (this.generation === FOREVER - 1)
      throw resourceError('generations', 'a call has outlived too many changes to trie facts');
    this.generation++;
  }

  private purge(): void {
    const { nodes, dead } = this;
    const { oldest, newest, choicePoints } = this.findReaders();
    let kept = 0;
    for (const node of dead) {
      if (nodes.lives(node, oldest, newest)) dead[kept++] = node;
      else nodes.remove(node);
    }
    dead.length = kept;
    this.purgeAt = 2 * kept + MIN_DEATHS_BETWEEN_PURGES + (choicePoints >> 2);
    if (oldest <= newest || this.generation < FOREVER >> 1) return;
    nodes.forgetBirths();
    this.generation = 0;
  }
}

import { Layout, type Arena, type KeepSymbols, type MemoryBudget } from '@tabulog/terms';
import { BLOCK_CELLS, NodePool } from './node-pool.js';
import type { Token } from './tokens.js';

/** The address of a node. 0 is no node. */
export type TrieNode = number;

const enum Field {
  Token,
  Parent,
  /** 0, the first child, the negated address of a hash table of children, or in a leaf twice its link plus 1. */
  Below,
  /** The next child of the same parent, or the next in the same bucket. */
  Sibling,
}

const enum Hash {
  Children,
  Bits,
  FirstBucket = 4,
}

const NODE_CLASS = 0;
/** A node with more children than this gets a hash table. */
const MAX_LISTED_CHILDREN = 8;
const FIRST_HASH_BITS = 5;
/** Rehashing visits scattered nodes, so small tables grow fourfold. From here on they double, to save space. */
const DOUBLING_FROM_BITS = 11;
const GOLDEN_RATIO = -0x61c8864f;
const MAX_SKIPPED = 4096;

/** Neighbouring tokens get neighbouring buckets, for the cache's sake, and the high bits scatter each such run. */
function bucketOf(token: Token, bits: number): number {
  const value = token >>> Layout.TagBits;
  return (value + (Math.imul(value >>> bits, GOLDEN_RATIO) >>> (32 - bits))) & ((1 << bits) - 1);
}

/** The nodes of any number of tries. */
export class Trie {
  /** The nodes in use, roots excluded. */
  nodes = 0;
  /** How many leaves `skipTwins` passed. */
  skipped = 0;
  private readonly pool: NodePool;

  constructor(budget: MemoryBudget) {
    this.pool = new NodePool(budget);
  }

  get bytes(): number {
    return this.pool.bytes;
  }

  token(node: TrieNode): Token {
    return this.pool.cells[node + Field.Token];
  }

  /** 0 for a root. */
  parent(node: TrieNode): TrieNode {
    return this.pool.cells[node + Field.Parent];
  }

  link(leaf: TrieNode): number {
    return this.pool.cells[leaf + Field.Below] >> 1;
  }

  setLink(leaf: TrieNode, link: number): void {
    this.pool.cells[leaf + Field.Below] = (link << 1) | 1;
  }

  newRoot(): TrieNode {
    return this.newNode(0, 0, 0);
  }

  /** Check/insert for one token: the child of `parent` that has it. */
  readonly child = (parent: TrieNode, token: Token): TrieNode => {
    const { cells } = this.pool;
    const below = cells[parent + Field.Below];
    const head =
      below < 0 ? Hash.FirstBucket - below + bucketOf(token, cells[Hash.Bits - below]) : parent + Field.Below;
    let passed = 0;
    for (let node = cells[head]; node !== 0; node = cells[node + Field.Sibling]) {
      if (cells[node + Field.Token] === token) return node;
      passed++;
    }
    return this.addChild(parent, token, head, passed);
  };

  /** The same, inside a term, where most nodes have one child. */
  likelyChild(parent: TrieNode, token: Token): TrieNode {
    const { cells } = this.pool;
    const below = cells[parent + Field.Below];
    return below > 0 && cells[below + Field.Token] === token ? below : this.child(parent, token) | 0;
  }

  /**
   * Follows the links from `leaf` for as long as the leaves hang from a root, and `parent` has a child with the same
   * token. This is the inner loop of most joins, so it calls nothing.
   */
  readonly skipTwins = (parent: TrieNode, leaf: TrieNode): TrieNode => {
    const { cells } = this.pool;
    const hash = -cells[parent + Field.Below] | 0;
    const root = this.parent(leaf);
    let node = leaf | 0;
    let skipped = 0;
    if (hash > 0 && this.parent(root) === 0) {
      const bits = cells[hash + Hash.Bits];
      for (; skipped < MAX_SKIPPED && cells[node + Field.Parent] === root; skipped++) {
        const token = cells[node + Field.Token];
        const next = cells[node + Field.Below] >> 1;
        let twin = cells[hash + Hash.FirstBucket + bucketOf(token, bits)];
        while (twin !== 0 && cells[twin + Field.Token] !== token) twin = cells[twin + Field.Sibling];
        if (twin === 0 || next < BLOCK_CELLS) break;
        node = next;
      }
    }
    this.skipped = skipped;
    return node;
  };

  /** Frees a leaf, and each ancestor below the root that it leaves childless. `onFree` is told their tokens. */
  removePath(leaf: TrieNode, onFree?: (token: Token) => void): void {
    this.pool.cells[leaf + Field.Below] = 0;
    for (let node = leaf; this.isBare(node);) {
      onFree?.(this.token(node));
      node = this.removeBare(node);
    }
  }

  /** Whether a node is below a root and has neither children nor a link. */
  isBare(node: TrieNode): boolean {
    return this.pool.cells[node + Field.Below] === 0 && this.parent(node) !== 0;
  }

  /** Frees a bare node, and returns its parent. */
  removeBare(node: TrieNode): TrieNode {
    const parent = this.parent(node);
    this.unlink(parent, node);
    this.nodes--;
    this.pool.giveBack(NODE_CLASS, BLOCK_CELLS, node);
    return parent;
  }

  /** Pushes the tokens of a node and of its ancestors below the root. */
  climb(node: TrieNode, tokens: Arena): void {
    for (; this.parent(node) !== 0; node = this.parent(node)) tokens.push(this.token(node));
  }

  /** Frees a root and everything below it. `onFree` is told the token of each node but the root. */
  removeAll(root: TrieNode, onFree?: (token: Token) => void): void {
    // The nodes that wait are chained through their parent fields. An array of them could outgrow the host's heap.
    this.pool.cells[root + Field.Parent] = 0;
    for (let node = root, next; node !== 0; node = next) {
      next = this.chainChildren(node, this.pool.cells[node + Field.Parent]);
      const below = this.pool.cells[node + Field.Below];
      if (below < 0) this.freeHash(-below);
      if (node !== root) {
        onFree?.(this.token(node));
        this.nodes--;
      }
      this.pool.giveBack(NODE_CLASS, BLOCK_CELLS, node);
    }
  }

  keepSymbols(keep: KeepSymbols): void {
    keep(this.pool.cells, 0, Math.min(this.pool.top, this.pool.cells.length), BLOCK_CELLS);
  }

  /** Puts the children of a node in front of a chain of waiting nodes, and returns the new front. */
  private chainChildren(parent: TrieNode, waiting: TrieNode): TrieNode {
    const { cells } = this.pool;
    const below = cells[parent + Field.Below];
    if (below > 0 && (below & 1) === 1) return waiting;
    const first = below < 0 ? Hash.FirstBucket - below : parent + Field.Below;
    const end = first + (below < 0 ? 1 << cells[Hash.Bits - below] : 1);
    for (let head = first; head < end; head++) {
      for (let node = cells[head]; node !== 0; node = cells[node + Field.Sibling]) {
        cells[node + Field.Parent] = waiting;
        waiting = node;
      }
    }
    return waiting;
  }

  private newNode(token: Token, parent: TrieNode, sibling: TrieNode): TrieNode {
    const node = this.pool.take(NODE_CLASS, BLOCK_CELLS);
    const { cells } = this.pool;
    cells[node + Field.Token] = token;
    cells[node + Field.Parent] = parent;
    cells[node + Field.Below] = 0;
    cells[node + Field.Sibling] = sibling;
    return node;
  }

  /** `head` is the address that leads to the chain which lacks the token, and `passed` is the chain's length. */
  private readonly addChild = (parent: TrieNode, token: Token, head: number, passed: number): TrieNode => {
    const below = this.pool.cells[parent + Field.Below];
    const node = this.newNode(token, parent, this.pool.cells[head]);
    const { cells } = this.pool;
    cells[head] = node;
    this.nodes++;
    if (below >= 0) {
      if (passed >= MAX_LISTED_CHILDREN) this.rehash(parent, FIRST_HASH_BITS);
    } else if (++cells[Hash.Children - below] > 1 << cells[Hash.Bits - below]) {
      const bits = cells[Hash.Bits - below];
      this.rehash(parent, bits + (bits < DOUBLING_FROM_BITS ? 2 : 1));
    }
    return node;
  };

  private rehash(parent: TrieNode, bits: number): void {
    const size = Hash.FirstBucket + (1 << bits);
    const hash = this.pool.take(bits, size);
    const { cells } = this.pool;
    cells.fill(0, hash, hash + size);
    const below = cells[parent + Field.Below];
    const first = below < 0 ? Hash.FirstBucket - below : parent + Field.Below;
    const end = first + (below < 0 ? 1 << cells[Hash.Bits - below] : 1);
    let children = 0;
    for (let head = first; head < end; head++) {
      for (let node = cells[head]; node !== 0; children++) {
        const next = cells[node + Field.Sibling];
        const bucket = hash + Hash.FirstBucket + bucketOf(cells[node + Field.Token], bits);
        cells[node + Field.Sibling] = cells[bucket];
        cells[bucket] = node;
        node = next;
      }
    }
    cells[hash + Hash.Children] = children;
    cells[hash + Hash.Bits] = bits;
    cells[parent + Field.Below] = -hash;
    if (below < 0) this.freeHash(-below);
  }

  private freeHash(hash: number): void {
    const bits = this.pool.cells[hash + Hash.Bits];
    this.pool.giveBack(bits, Hash.FirstBucket + (1 << bits), hash);
  }

  private unlink(parent: TrieNode, node: TrieNode): void {
    const { cells } = this.pool;
    const below = cells[parent + Field.Below];
    let from = parent + Field.Below;
    if (below < 0) from = Hash.FirstBucket - below + bucketOf(this.token(node), cells[Hash.Bits - below]);
    while (cells[from] !== node) from = cells[from] + Field.Sibling;
    cells[from] = cells[node + Field.Sibling];
    if (below < 0 && --cells[Hash.Children - below] === 0) {
      cells[parent + Field.Below] = 0;
      this.freeHash(-below);
    }
  }
}

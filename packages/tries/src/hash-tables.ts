import { Arena, Hashing, Layout, Tag, isRef, tagOf, type Heap, type KeepSymbols } from '@tabulog/terms';
import { RecordPool } from './record-pool.js';
import type { Entry, Table, TableDesign, TableKind, TableLayout, TableSpace } from './table-space.js';
import { Tokenizer, TupleBuilder } from './tokens.js';

const enum Header {
  /** The address of the buckets, or 0 before the first tuple. */
  Buckets,
  Bits,
  Tuples,
  /** 1 in a call table. */
  HashesFirstTermOnly,
  Size,
}

/** A stored tuple. Its tokens follow in preorder. */
const enum Field {
  NextInBucket,
  Link,
  Hash,
  Length,
  FirstToken,
}

const FIRST_BITS = 2;

/**
 * The tables that tries replaced in XSB: section 6.1 of Ramakrishnan, Rao, Sagonas, Swift and Warren, "Efficient
 * Access Mechanisms for Tabled Logic Programs". Each tuple is stored whole. A call is hashed on the outer symbol of
 * its first argument and an answer on those of all its terms, so tuples that differ only further in share a bucket.
 */
class HashTables implements TableSpace {
  nodes = 0;
  readonly variables: Arena;
  readonly layout: TableLayout = {
    isCompilable: false,
    bucket: (table, entry) => this.bucketOf(table, this.pool.cells[entry + Field.Hash]) - this.bucketsOf(table),
  };
  private readonly pool: RecordPool;
  private readonly tokenizer: Tokenizer;
  private readonly builder: TupleBuilder;
  /** The tuple being looked up. */
  private readonly tokens: Arena;

  constructor(private readonly heap: Heap) {
    this.pool = new RecordPool(heap.budget);
    this.tokenizer = new Tokenizer(heap);
    this.builder = new TupleBuilder(heap);
    this.tokens = new Arena(heap.budget, { purpose: 'tables' });
    this.variables = this.tokenizer.variables;
  }

  get bytes(): number {
    return this.pool.bytes;
  }

  create(kind: TableKind): Table {
    const table = this.pool.takeCells(Header.Size);
    const { cells } = this.pool;
    cells[table + Header.Buckets] = cells[table + Header.Bits] = cells[table + Header.Tuples] = 0;
    cells[table + Header.HashesFirstTermOnly] = Number(kind === 'calls');
    return table;
  }

  insert(table: Table, terms: Int32Array, at: number, width: number): Entry {
    this.tokenizer.flatten(terms, at, width, this.tokens);
    const hash = this.hashOf(this.pool.cells[table + Header.HashesFirstTermOnly] ? 1 : width);
    const { cells } = this.pool;
    let entry = this.bucketsOf(table) === 0 ? 0 : cells[this.bucketOf(table, hash)];
    while (entry !== 0 && !this.isVariant(entry, hash)) entry = cells[entry + Field.NextInBucket];
    return entry === 0 ? this.add(table, hash) : entry;
  }

  link(entry: Entry): number {
    return this.pool.cells[entry + Field.Link];
  }

  setLink(entry: Entry, link: number): void {
    this.pool.cells[entry + Field.Link] = link;
  }

  load(entry: Entry, width: number): number {
    const { heap } = this;
    const { cells } = this.pool;
    const first = heap.allocate(width);
    for (let index = 0; index < width; index++) {
      const token = cells[entry + Field.FirstToken + index];
      if (isRef(token) || tagOf(token) === Tag.Functor) {
        heap.top = first;
        return this.loadTerms(entry);
      }
      heap.cells[first + index] = token;
    }
    return first;
  }

  remove(table: Table, entry: Entry): void {
    const { cells } = this.pool;
    let from = this.bucketOf(table, cells[entry + Field.Hash]);
    while (cells[from] !== entry) from = cells[from] + Field.NextInBucket;
    cells[from] = cells[entry + Field.NextInBucket];
    this.free(entry);
    if (--cells[table + Header.Tuples] === 0) this.drain(table, () => undefined);
  }

  abolish(table: Table): void {
    this.drain(table, (entry) => {
      this.free(entry);
    });
    this.pool.giveBackCells(Header.Size, table);
  }

  keepSymbols(keep: KeepSymbols): void {
    keep(this.pool.cells, 0, Math.min(this.pool.top, this.pool.cells.length));
  }

  /** The hash of the outer symbols of the first `count` terms in `tokens`. */
  private hashOf(count: number): number {
    const { cells, top } = this.tokens;
    let hash = 0;
    for (let at = 0; at < top && count > 0; count--) {
      hash = Math.imul(hash ^ (hash >>> 15) ^ rotated(cells[at]), Hashing.GoldenRatio);
      for (let open = 1; open > 0 && count > 1; open--, at++) {
        if (tagOf(cells[at]) === Tag.Functor) open += this.heap.symbols.arityOf(cells[at]);
      }
    }
    return hash;
  }

  private isVariant(entry: Entry, hash: number): boolean {
    const { cells } = this.pool;
    const { cells: tokens, top: length } = this.tokens;
    if (cells[entry + Field.Hash] !== hash || cells[entry + Field.Length] !== length) return false;
    for (let index = 0; index < length; index++) {
      if (cells[entry + Field.FirstToken + index] !== tokens[index]) return false;
    }
    return true;
  }

  private add(table: Table, hash: number): Entry {
    const { pool, tokens } = this;
    const bits = pool.cells[table + Header.Bits];
    if (this.bucketsOf(table) === 0) this.rehash(table, FIRST_BITS);
    else if (pool.cells[table + Header.Tuples] === 1 << bits) this.rehash(table, bits + 1);
    const entry = this.pool.takeCells(Field.FirstToken + tokens.top);
    const { cells } = pool;
    cells[entry + Field.Link] = 0;
    cells[entry + Field.Hash] = hash;
    cells[entry + Field.Length] = tokens.top;
    for (let index = 0; index < tokens.top; index++) cells[entry + Field.FirstToken + index] = tokens.cells[index];
    this.chain(this.bucketOf(table, hash), entry);
    cells[table + Header.Tuples]++;
    this.nodes += tokens.top;
    return entry;
  }

  private rehash(table: Table, bits: number): void {
    const buckets = this.pool.takeCells(1 << bits);
    const { cells } = this.pool;
    cells.fill(0, buckets, buckets + (1 << bits));
    this.drain(table, (entry) => {
      this.chain(buckets + (cells[entry + Field.Hash] >>> (32 - bits)), entry);
    });
    cells[table + Header.Buckets] = buckets;
    cells[table + Header.Bits] = bits;
  }

  /** Hands each entry to `take`, and frees the buckets. */
  private drain(table: Table, take: (entry: Entry) => void): void {
    const { cells } = this.pool;
    const buckets = this.bucketsOf(table);
    if (buckets === 0) return;
    const count = 1 << cells[table + Header.Bits];
    for (let bucket = buckets; bucket < buckets + count; bucket++) {
      for (let entry = cells[bucket]; entry !== 0;) {
        const next = cells[entry + Field.NextInBucket];
        take(entry);
        entry = next;
      }
    }
    this.pool.giveBackCells(count, buckets);
    cells[table + Header.Buckets] = 0;
  }

  private chain(bucket: number, entry: Entry): void {
    const { cells } = this.pool;
    cells[entry + Field.NextInBucket] = cells[bucket];
    cells[bucket] = entry;
  }

  private bucketsOf(table: Table): number {
    return this.pool.cells[table + Header.Buckets];
  }

  private bucketOf(table: Table, hash: number): number {
    return this.bucketsOf(table) + (hash >>> (32 - this.pool.cells[table + Header.Bits]));
  }

  private loadTerms(entry: Entry): number {
    const { builder } = this;
    const { cells } = this.pool;
    builder.begin();
    for (let index = cells[entry + Field.Length] - 1; index >= 0; index--) {
      builder.prepend(cells[entry + Field.FirstToken + index]);
    }
    return builder.finish();
  }

  private free(entry: Entry): void {
    const length = this.pool.cells[entry + Field.Length];
    this.nodes -= length;
    this.pool.giveBackCells(Field.FirstToken + length, entry);
  }
}

/** Moves the tag out of the low bits, where multiplying would spread consecutive integers poorly. */
function rotated(token: number): number {
  return (token >>> Layout.TagBits) | (token << (32 - Layout.TagBits));
}

/** Hash tables of whole tuples. The baseline for `localTries`: quadratic when terms differ only inside structures. */
export function hashTables(): TableDesign {
  return { name: 'hash', create: (heap) => new HashTables(heap) };
}

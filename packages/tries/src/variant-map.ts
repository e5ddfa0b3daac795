import { Heap, decodeTerm, encodeTerm, type Term } from '@tabulog/terms';
import { localTries } from './local-tries.js';
import type { Entry, Table, TableSpace } from './table-space.js';

/**
 * A `Map` whose keys are terms, and in which two keys are the same if they differ only in the naming of their
 * variables. Keys are kept in a trie, so they come back as copies with fresh variables, in order of insertion.
 */
export class VariantMap<Value> implements Iterable<[Term, Value]> {
  private readonly heap = new Heap();
  private readonly space: TableSpace = localTries().create(this.heap);
  private table: Table = this.space.create('answers');
  private readonly byEntry = new Map<Entry, Value>();

  constructor(entries: Iterable<readonly [Term, Value]> = []) {
    for (const [key, value] of entries) this.set(key, value);
  }

  get size(): number {
    return this.byEntry.size;
  }

  has(key: Term): boolean {
    return this.find(key) !== 0;
  }

  get(key: Term): Value | undefined {
    return this.byEntry.get(this.find(key));
  }

  set(key: Term, value: Value): this {
    this.byEntry.set(this.insert(key), value);
    return this;
  }

  delete(key: Term): boolean {
    const entry = this.insert(key);
    this.space.remove(this.table, entry);
    return this.byEntry.delete(entry);
  }

  clear(): void {
    this.byEntry.clear();
    this.space.abolish(this.table);
    this.table = this.space.create('answers');
  }

  *keys(): IterableIterator<Term> {
    for (const entry of this.byEntry.keys()) yield this.load(entry);
  }

  values(): IterableIterator<Value> {
    return this.byEntry.values();
  }

  *entries(): IterableIterator<[Term, Value]> {
    for (const [entry, value] of this.byEntry) yield [this.load(entry), value];
  }

  [Symbol.iterator](): IterableIterator<[Term, Value]> {
    return this.entries();
  }

  /** 0 if the key is absent. */
  private find(key: Term): Entry {
    const entry = this.insert(key);
    if (this.byEntry.has(entry)) return entry;
    this.space.remove(this.table, entry);
    return 0;
  }

  private insert(key: Term): Entry {
    const { heap, space } = this;
    const { top } = heap;
    if (heap.symbols.sweepDue) {
      heap.symbols.sweep((keep) => {
        space.keepSymbols(keep);
      });
    }
    try {
      heap.push(encodeTerm(heap, key));
      return space.insert(this.table, heap.cells, heap.top - 1, 1);
    } finally {
      heap.top = top;
    }
  }

  private load(entry: Entry): Term {
    const { heap } = this;
    const { top } = heap;
    try {
      const address = this.space.load(entry, 1);
      return decodeTerm(heap, heap.cells[address]);
    } finally {
      heap.top = top;
    }
  }
}

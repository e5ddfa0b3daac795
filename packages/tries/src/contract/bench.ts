import {
  Compound,
  Float,
  Heap,
  PrologError,
  Variable,
  decodeTerm,
  encodeTerm,
  isList,
  type Cell,
  type Term,
} from '@tabulog/terms';
import type { Entry, Table, TableDesign, TableSpace } from '../table-space.js';

export type Check = (bench: Bench) => void;

export function ensure(holds: boolean, complaint: string): void {
  if (!holds) throw new Error(complaint);
}

export function ensureSame(actual: unknown, expected: unknown, what: string): void {
  ensure(actual === expected, `${what}: expected ${String(expected)}, found ${String(actual)}`);
}

/** Whether an action raises a Prolog error. */
export function raises(action: () => unknown): boolean {
  try {
    action();
    return false;
  } catch (error) {
    if (error instanceof PrologError) return true;
    throw error;
  }
}

/** A text that two tuples share exactly when they are variants. The oracle: it uses nothing that is being checked. */
export function canonical(tuple: readonly Term[]): string {
  const numbers = new Map<Variable, number>();
  const words: string[] = [];
  const waiting: Term[] = [tuple];
  for (let term = waiting.pop(); term !== undefined; term = waiting.pop()) {
    if (term instanceof Compound || isList(term)) {
      const parts = isList(term) ? term : term.args;
      words.push(`${isList(term) ? 'list' : JSON.stringify(term.name)}/${String(parts.length)}`);
      for (let index = parts.length - 1; index >= 0; index--) waiting.push(parts[index]);
    } else if (term instanceof Variable) {
      if (!numbers.has(term)) numbers.set(term, numbers.size);
      words.push(`_${String(numbers.get(term))}`);
    } else if (term instanceof Float) {
      words.push(`${String(term.value)}.0`);
    } else {
      words.push(typeof term === 'string' ? JSON.stringify(term) : String(term));
    }
  }
  return words.join(' ');
}

/** A table space under test, spoken to in plain terms. */
export class Bench {
  readonly heap = new Heap();
  readonly space: TableSpace;

  constructor(design: TableDesign) {
    this.space = design.create(this.heap);
  }

  /** Lays a tuple on the heap, and returns the address of its first term. */
  lay(tuple: readonly Term[], variables = new Map<Variable, Cell>()): number {
    const { heap } = this;
    const cells = tuple.map((term) => encodeTerm(heap, term, variables));
    const first = heap.top;
    for (const cell of cells) heap.push(cell);
    return first;
  }

  /** Inserts a tuple, and makes sure that the heap is left as it was. */
  insert(table: Table, tuple: readonly Term[]): Entry {
    const { heap } = this;
    const { top } = heap;
    try {
      const first = this.lay(tuple);
      return this.keepingHeap(top, () => this.space.insert(table, heap.cells, first, tuple.length));
    } finally {
      heap.top = top;
    }
  }

  /** Runs an action that must not change the heap from `start` on, even if it throws. */
  keepingHeap<Result>(start: number, action: () => Result): Result {
    const { heap } = this;
    const before = heap.cells.slice(start, heap.top);
    try {
      return action();
    } finally {
      ensureSame(heap.top, start + before.length, 'the top of the heap after an insertion');
      ensure(
        before.every((cell, index) => cell === heap.cells[start + index]),
        'an insertion changed the heap',
      );
    }
  }

  load(entry: Entry, width: number): Term[] {
    const { heap } = this;
    const { top } = heap;
    const first = this.space.load(entry, width);
    const variables = new Map<Cell, Variable>();
    const tuple = Array.from({ length: width }, (_, index) => decodeTerm(heap, heap.cells[first + index], variables));
    heap.top = top;
    return tuple;
  }

  ensureHolds(entry: Entry, tuple: readonly Term[]): void {
    const [loaded, stored] = [canonical(this.load(entry, tuple.length)), canonical(tuple)];
    const shown = 200;
    ensure(loaded === stored, `stored ${stored.slice(0, shown)} but loaded ${loaded.slice(0, shown)}`);
  }

  ensureEmpty(): void {
    ensureSame(this.space.nodes, 0, 'nodes with every table abolished');
    ensureSame(this.space.bytes, 0, 'bytes with every table abolished');
  }
}

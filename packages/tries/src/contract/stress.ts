import { Variable, compareTerms, compound, smallInteger, type Cell, type Term } from '@tabulog/terms';
import type { Entry } from '../table-space.js';
import { ensure, ensureSame, raises, type Bench, type Check } from './bench.js';

const DEPTH = 200_000;
const LENGTH = 1_000_000;
const CYCLES = 1000;
const TUPLES_PER_CYCLE = 12;
/** Amounts of spare memory, in bytes, chosen to make different allocations the first to fail. */
const SPARE_BYTES = [0, 3000, 20_000, 70_000, 200_000];

function storeLarge(bench: Bench, ground: Cell): void {
  const { heap, space } = bench;
  const table = space.create('answers');
  const entry = space.insert(table, Int32Array.of(ground), 0, 1);
  const copy = space.load(entry, 1);
  ensure(compareTerms(heap, heap.cells[copy], ground) === 0, 'a large term was loaded wrongly');
  ensureSame(space.insert(table, heap.cells, copy, 1), entry, 'the entry of a large term');
  space.abolish(table);
  bench.ensureEmpty();
}

export const STRESS_CHECKS: Record<string, Check> = {
  'stores a term 200,000 deep'(bench) {
    const { heap } = bench;
    const functor = heap.symbols.functor('f', 2);
    let term = smallInteger(0);
    for (let depth = 0; depth < DEPTH; depth++) term = heap.compound(functor, [term, smallInteger(depth)]);
    storeLarge(bench, term);
  },

  'stores a list of a million elements'(bench) {
    storeLarge(bench, bench.heap.list(new Int32Array(LENGTH).map((_, index) => smallInteger(index))));
  },

  'refuses a cyclic term and stays usable'(bench) {
    const { heap, space } = bench;
    const table = space.create('answers');
    const [free, knot] = [heap.newVariable(), heap.newVariable()];
    heap.bind(knot, heap.compound(heap.symbols.functor('f', 2), [free, knot]));
    const insert = (): Entry => space.insert(table, Int32Array.of(knot), 0, 1);
    ensure(
      raises(() => bench.keepingHeap(0, insert)),
      'a cyclic term was accepted',
    );
    const tuple = [compound('f', new Variable(), 'a')];
    bench.ensureHolds(bench.insert(table, tuple), tuple);
    space.abolish(table);
    bench.ensureEmpty();
  },

  'counts against the memory budget, and survives running out'(bench) {
    const { heap, space } = bench;
    const { budget } = heap;
    const tuple = (index: number): Term[] => [index, compound('f', new Variable(), index >> 1)];
    const [table, other] = [space.create('answers'), space.create('answers')];
    const entries = [bench.insert(table, tuple(0))];
    const fill = (): void => {
      while (entries.length < LENGTH) entries.push(bench.insert(table, tuple(entries.length)));
    };
    for (const spare of SPARE_BYTES) {
      budget.limit = budget.used + spare;
      ensure(raises(fill), 'the memory limit was ignored');
    }
    budget.limit = Infinity;
    const copy = bench.insert(other, tuple(entries.length));
    entries.forEach((entry, index) => {
      bench.ensureHolds(entry, tuple(index));
    });
    space.abolish(table);
    bench.ensureHolds(copy, tuple(entries.length));
    space.abolish(other);
    bench.ensureEmpty();
  },

  'stays flat over a thousand cycles of filling and abolishing'(bench) {
    const { heap, space } = bench;
    // A table that stays keeps the design from simply starting afresh.
    const kept = space.create('answers');
    const entry = bench.insert(kept, [compound('f', 0)]);
    const sizes = Array.from({ length: CYCLES }, (_, cycle) => {
      const table = space.create('answers');
      for (let index = 0; index < TUPLES_PER_CYCLE; index++) {
        bench.insert(table, [cycle * TUPLES_PER_CYCLE + index, compound('f', cycle)]);
      }
      space.abolish(table);
      return `${String(space.nodes)} nodes, ${String(space.bytes)} bytes, ${String(heap.budget.used)} claimed`;
    });
    ensureSame(sizes[CYCLES - 1], sizes[CYCLES / 10], 'the space after the last cycle');
    bench.ensureHolds(entry, [compound('f', 0)]);
  },
};

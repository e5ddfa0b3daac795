import { Float, Variable, compound, listTerm, type Cell, type Term } from '@tabulog/terms';
import type { Table } from '../table-space.js';
import { ensure, ensureSame, type Check } from './bench.js';

const LARGEST_LINK = 2 ** 30 - 1;
const END_OF_LIST = 1;
const LISTED = 100;

/** Pairs that are easily confused, and of which no two are variants. */
function lookalikes(): Term[][] {
  const [x, y] = [new Variable(), new Variable()];
  const f = (...args: Term[]): Term => compound('f', ...args);
  const constants = [0, 1, -1, new Float(1), 1.5, 2 ** 40, 10n ** 30n, '1', 'f', '[]', []];
  const terms = [...constants, x, f(x), f(1), f(1, 1), f(f(1)), f(x, x), f(x, y), [1], [1, 1], [[1]], listTerm([1], x)];
  return [...terms.map((term) => [term, 'a']), [x, x], [x, y], [f(x), f(x)], [f(x), f(y)], [f(x, y), x], [f(x, y), y]];
}

export const BASIC_CHECKS: Record<string, Check> = {
  'tells tuples apart exactly when they are not variants'(bench) {
    for (const kind of ['calls', 'answers'] as const) {
      const table = bench.space.create(kind);
      const entries = lookalikes().map((tuple) => bench.insert(table, tuple));
      ensureSame(new Set(entries).size, entries.length, 'distinct entries');
      lookalikes().forEach((tuple, index) => {
        ensureSame(bench.insert(table, tuple), entries[index], 'the entry of a variant');
        bench.ensureHolds(entries[index], tuple);
      });
    }
  },

  'keeps a link with each entry of each table'(bench) {
    const { space } = bench;
    const tables = [space.create('answers'), space.create('answers')];
    const [first, second] = tables.map((table) => bench.insert(table, ['a']));
    ensure(first >= 2 && first <= LARGEST_LINK, 'an entry is out of range');
    ensureSame(space.link(first), 0, 'the link of a new entry');
    space.setLink(first, LARGEST_LINK);
    ensureSame(space.link(bench.insert(tables[0], ['a'])), LARGEST_LINK, 'the link of a known entry');
    ensureSame(space.link(second), 0, 'the link of the same tuple in another table');
  },

  'stores the empty tuple'(bench) {
    const { space } = bench;
    const table = space.create('calls');
    const entry = bench.insert(table, []);
    ensure(entry >= 2, 'an entry is out of range');
    space.setLink(entry, 1);
    ensureSame(space.link(bench.insert(table, [])), 1, 'the link of the empty tuple');
    space.remove(table, entry);
    ensureSame(space.link(bench.insert(table, [])), 0, 'the link after removal');
    space.abolish(table);
    bench.ensureEmpty();
  },

  'reports the variables of a tuple in order of first occurrence'(bench) {
    const { heap, space } = bench;
    const [x, y, z] = [new Variable(), new Variable(), new Variable()];
    const cells = new Map<Variable, Cell>();
    const table = space.create('calls');
    const first = bench.lay([compound('f', [y, x], y), z, x], cells);
    for (const occasion of ['a new tuple', 'a known tuple']) {
      space.insert(table, heap.cells, first, 3);
      const found = space.variables.cells.subarray(0, space.variables.top).join();
      ensureSame(found, [y, x, z].map((variable) => cells.get(variable)).join(), `the variables of ${occasion}`);
    }
    bench.insert(table, [1, 2, 3]);
    ensureSame(space.variables.top, 0, 'the variables of a ground tuple');
  },

  'follows bindings, and takes terms from outside the heap'(bench) {
    const { heap, space } = bench;
    const table = space.create('calls');
    const [outer, inner] = [heap.newVariable(), heap.newVariable()];
    heap.bind(outer, heap.compound(heap.symbols.functor('f', 1), [inner]));
    heap.bind(inner, heap.symbols.atom('a'));
    const entry = space.insert(table, Int32Array.of(0, outer, inner), 1, 2);
    ensureSame(bench.insert(table, [compound('f', 'a'), 'a']), entry, 'the entry of the same tuple without bindings');
  },

  'takes no more space for a repeated tuple, and frees it all the same'(bench) {
    const { space } = bench;
    const [kept, table] = [space.create('answers'), space.create('answers')];
    bench.insert(kept, ['a']);
    const nodesBefore = space.nodes;
    for (const tuple of lookalikes()) bench.insert(table, tuple);
    const { bytes } = space;
    ensure(bytes > 0 && space.nodes > nodesBefore, 'stored tuples are not measured');
    for (const tuple of lookalikes()) bench.insert(table, tuple);
    ensureSame(space.bytes, bytes, 'bytes after repeating every tuple');
    space.abolish(table);
    ensureSame(space.nodes, nodesBefore, 'nodes after abolishing');
  },

  'keeps its atoms and numbers through a sweep'(bench) {
    const { heap, space } = bench;
    const tuple = (name: string, size: number): Term[] => [name, [size + 0.5, size * 2 ** 40, BigInt(size) << 99n]];
    const entry = bench.insert(space.create('answers'), tuple('kept', 1));
    heap.symbols.sweep((keep) => {
      space.keepSymbols(keep);
    });
    bench.lay(tuple('usurper', 2));
    bench.ensureHolds(entry, tuple('kept', 1));
  },

  'splices as it would insert, if it has a splicer'(bench) {
    const { heap, space } = bench;
    const { splicer } = space;
    if (!splicer) return;
    const constants = Int32Array.of(heap.symbols.atom('p'));
    for (const count of [0, 1]) {
      const [source, target] = [space.create('answers'), space.create('answers')];
      const prefix = splicer.prefix(target, constants, count);
      const copies = lookalikes().map((tuple) => splicer.splice(prefix, bench.insert(source, tuple)));
      space.abolish(source);
      lookalikes().forEach((tuple, index) => {
        const whole = count === 0 ? tuple : ['p', ...tuple];
        bench.ensureHolds(copies[index], whole);
        ensureSame(bench.insert(target, whole), copies[index], 'the entry of a spliced tuple');
      });
      space.abolish(target);
    }
    bench.ensureEmpty();
  },

  'counts a table as repeats only if all of it is, if it has a splicer'(bench) {
    const { heap, space } = bench;
    const { splicer } = space;
    if (!splicer) return;
    const filled = (from: number, to: number, missing?: number): Table => {
      const table = space.create('answers');
      for (let number = from; number < to; number++) {
        const first = bench.lay([number]);
        if (number !== missing) space.setLink(splicer.add(table, heap.cells, first, 1), END_OF_LIST);
      }
      return table;
    };
    const source = filled(LISTED, 2 * LISTED);
    const repeatsIn = (table: Table): number => splicer.countRepeats(splicer.prefix(table, heap.cells, 0), source);
    ensure([0, LISTED].includes(repeatsIn(filled(0, 3 * LISTED))), 'the count of repeats is wrong');
    for (const missing of [LISTED, LISTED + LISTED / 2, 2 * LISTED - 1])
      ensureSame(repeatsIn(filled(0, 3 * LISTED, missing)), 0, 'the count for a table with a new tuple');
    ensureSame(repeatsIn(filled(50 * LISTED, 53 * LISTED)), 0, 'the count for a table of new tuples');
  },

  'skips only repeats, and never the last entry, if it has a splicer'(bench) {
    const { space } = bench;
    const { splicer } = space;
    if (!splicer) return;
    const [source, target] = [space.create('answers'), space.create('answers')];
    const entries = Array.from({ length: LISTED }, (_, index) => bench.insert(source, [index]));
    entries.forEach((entry, index) => {
      space.setLink(entry, entries[index + 1] ?? END_OF_LIST);
    });
    const prefix = splicer.prefix(target, new Int32Array(0), 0);
    const missing = LISTED / 2;
    for (const entry of entries)
      if (entry !== entries[missing]) space.setLink(splicer.splice(prefix, entry), END_OF_LIST);
    entries.forEach((entry, index) => {
      const stop = entries.indexOf(splicer.skipRepeats(prefix, entry));
      ensure(stop >= index && (index > missing || stop <= missing), 'a new tuple, or the last, was skipped');
      ensureSame(splicer.skipped, stop - index, 'the count of skipped entries');
    });
  },
};

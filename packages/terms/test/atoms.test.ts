import fc from 'fast-check';
import { Heap, SortedTexts } from '@tabulog/terms';
import { expect, test } from 'vitest';

const names = fc.array(fc.string({ unit: fc.constantFrom('a', 'b', 'é', '🙂'), maxLength: 7, size: 'max' }), {
  maxLength: 900,
  size: 'max',
});

function together(symbols, batch) {
  const sorted = [...new Set(batch)].sort().sort((left, right) => left.length - right.length);
  const counts = new Map();
  for (const { length } of sorted) counts.set(length, (counts.get(length) ?? 0) + 1);
  const cells = new Int32Array(sorted.length);
  symbols.atomsOf(new SortedTexts(sorted.join(''), Int32Array.from([...counts].flat())), cells);
  return batch.map((name) => cells[sorted.indexOf(name)]);
}

test('a name has one atom, however it arrives and whatever has been swept', () => {
  const agrees = (steps) => {
    const { symbols } = new Heap();
    const model = new Map();
    for (const [how, all, most] of steps) {
      const batch = how === 'together' ? all : all.slice(0, most);
      const cells =
        how === 'together'
          ? together(symbols, batch)
          : batch.map((name) => symbols.atomIn(`(${name})`, 1, name.length + 1));
      batch.forEach((name, index) => model.set(name, model.get(name) ?? cells[index]));
      expect([...cells]).toEqual(batch.map((name) => model.get(name)));
      if (how !== 'then sweep') continue;
      for (const name of model.keys())
        if (name.length % 3 === steps.length % 3 || (steps.length % 2 && name.length > 2)) model.delete(name);
      symbols.sweep((keep) => keep([...model.values()]));
    }
    expect([...model.values()].map((cell) => symbols.atomName(cell))).toEqual([...model.keys()]);
    expect([...model.keys()].map((name) => symbols.atom(name))).toEqual([...model.values()]);
  };
  const step = fc.tuple(fc.constantFrom('together', 'singly', 'then sweep'), names, fc.constantFrom(0, 5, 20, 900));
  fc.assert(fc.property(fc.array(step, { minLength: 4 }), agrees), { seed: 2, numRuns: 40 });
});

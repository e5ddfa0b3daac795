import fc from 'fast-check';
import { Heap } from '@tabulog/terms';
import { expect, test } from 'vitest';

const names = fc.array(fc.string({ unit: fc.constantFrom('a', 'b', 'é', '🙂'), maxLength: 7, size: 'max' }), {
  maxLength: 900,
  size: 'max',
});

test('a name has one atom, however it arrives and whatever has been swept', () => {
  const agrees = (steps) => {
    const { symbols } = new Heap();
    const model = new Map();
    for (const [how, batch] of steps) {
      const text = batch.join('');
      const bounds = new Int32Array(batch.length + 1);
      batch.forEach((name, index) => (bounds[index + 1] = bounds[index] + name.length));
      const cells =
        how === 'together'
          ? symbols.atomsIn(text, bounds)
          : batch.map((_, at) => symbols.atomIn(text, bounds[at], bounds[at + 1]));
      batch.forEach((name, index) => model.set(name, model.get(name) ?? cells[index]));
      expect([...cells]).toEqual(batch.map((name) => model.get(name)));
      if (how !== 'then sweep') continue;
      for (const name of model.keys()) if (name.length % 2 === steps.length % 2) model.delete(name);
      symbols.sweep((keep) => keep([...model.values()]));
    }
    expect([...model.values()].map((cell) => symbols.atomName(cell))).toEqual([...model.keys()]);
    expect([...model.keys()].map((name) => symbols.atom(name))).toEqual([...model.values()]);
  };
  const step = fc.tuple(fc.constantFrom('together', 'singly', 'then sweep'), names);
  fc.assert(fc.property(fc.array(step, { minLength: 4 }), agrees), { seed: 2, numRuns: 8 });
});

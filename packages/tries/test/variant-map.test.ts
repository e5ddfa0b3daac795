import { Variable, compound } from '@tabulog/terms';
import { VariantMap, VariantSet } from '@tabulog/tries';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { canonical, term } from './support.js';

test('the map and the set behave as a Map keyed by canonical text', () => {
  const action = fc.constantFrom(...Array(8).fill('set'), ...Array(4).fill('delete'), 'get', 'get', 'clear');
  const property = fc.property(fc.array(fc.tuple(action, term), { maxLength: 60, size: 'max' }), (steps) => {
    const [map, set, model] = [new VariantMap(), new VariantSet(), new Map()];
    steps.forEach(([action, key], index) => {
      const text = canonical([key]);
      expect([map.has(key), set.has(key), map.get(key)]).toEqual([model.has(text), model.has(text), model.get(text)]);
      if (action === 'set') {
        map.set(key, index);
        set.add(key);
        model.set(text, index);
      } else if (action === 'delete') {
        expect([map.delete(key), set.delete(key)]).toEqual(Array(2).fill(model.delete(text)));
      } else if (action === 'clear') {
        for (const each of [map, set, model]) each.clear();
      }
    });
    expect([...map].map(([key, value]) => [canonical([key]), value])).toEqual([...model]);
    expect([...set].map((key) => canonical([key]))).toEqual([...model.keys()]);
    expect([[...map.values()], map.size, set.size]).toEqual([[...model.values()], model.size, model.size]);
  });
  fc.assert(property, { seed: 5, numRuns: 60 });
});

test('keys survive the sweeping of the atoms that were only asked about', () => {
  const map = new VariantMap([[compound('f', 'kept', 0.5), 1]]);
  for (let index = 0; index < 5000; index++) map.has(`${'x'.repeat(1000)}${index}`);
  expect([...map]).toEqual([[compound('f', 'kept', 0.5), 1]]);
});

test('a key that is not a term is refused, and the set stays usable', () => {
  const set = new VariantSet([[new Variable()]]);
  expect(() => set.add([new Variable(), null])).toThrow(/null is not a Prolog term/);
  expect([set.size, set.has([new Variable()])]).toEqual([1, true]);
});

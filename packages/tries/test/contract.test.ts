import { localTries } from '@tabulog/tries';
import { tableSpaceContract } from '@tabulog/tries/contract';
import { describe, expect, test } from 'vitest';
import { DESIGNS } from './support.js';

describe.each(DESIGNS)('$name', (design) => {
  for (const { name, run } of tableSpaceContract(design)) test(name, run);
});

describe('the contract finds a design that', () => {
  const faults = {
    'frees nothing': { abolish() {} },
    'removes nothing': { remove() {} },
    'lets its symbols be swept': { keepSymbols() {} },
    'forgets links': { setLink() {} },
  };
  test.each(Object.entries(faults))('%s', (_, fault) => {
    const broken = { name: 'broken', create: (heap) => Object.assign(localTries().create(heap), fault) };
    expect(() => tableSpaceContract(broken).forEach(({ run }) => run())).toThrow(/expected|loaded/);
  });
});

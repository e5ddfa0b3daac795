import { dra } from '@tabulog/dra';
import { createEngine } from 'tabulog';
import { schedulerContract } from 'tabulog/contract';
import { describe, expect, test } from 'vitest';
import { SCHEDULERS } from './support.js';

describe.each(Object.entries(SCHEDULERS))('%s', (_, options) => {
  const cases = schedulerContract(() => createEngine(options), { programs: 20 });
  test.each(cases)('$name', ({ run }) => {
    expect(run).not.toThrow();
  });
});

test('the contract catches a scheduler that never starts a second round', () => {
  const scheduler = {
    name: 'hasty',
    attach(machine, options) {
      const tabling = dra().attach(machine, options);
      tabling.scheduler.startsRound = () => false;
      return tabling;
    },
  };
  const cases = schedulerContract(() => createEngine({ scheduler }));
  expect(cases.find(({ name }) => name.includes('right recursion')).run).toThrow(/gave \[/);
  expect(cases.find(({ name }) => name.includes('least model')).run).toThrow(/is true, not false/);
});

import { expect, test } from 'vitest';
import { missingDependencies } from '../src/all-in-one.js';

test('the top package.json lists the outside dependencies of the public packages, for installs from Git', () => {
  expect(missingDependencies()).toEqual([]);
});

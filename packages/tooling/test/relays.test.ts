import { expect, test } from 'vitest';
import { mergeImports } from '../src/inline/merge-imports.js';
import { relayedExports } from '../src/inline/relays.js';

const importsOf = (bundle) => mergeImports(bundle).match(/^import .*/gm);

test('a bundle imports through a relay only if it imports that anyway', () => {
  const terms = 'import { unify } from "@tabulog/terms";';
  expect(importsOf(terms)).toEqual([terms]);
  expect(importsOf(`${terms} import { Machine } from "@tabulog/wam";`)).toEqual([
    'import { Machine, terms$unify as unify } from "@tabulog/wam";',
  ]);
});

test('what was relayed once can take another relay', () => {
  const bundle = 'import { terms$unify as unify } from "@tabulog/wam"; import { Tabling } from "@tabulog/tabling";';
  expect(importsOf(bundle)).toEqual(['import { Tabling, terms$unify as unify } from "@tabulog/tabling";']);
});

test('a relay passes on the very values of its origins', async () => {
  const [terms, tabling] = await Promise.all(['terms', 'tabling'].map((id) => import(`../../${id}/dist/index.js`)));
  for (const [name, value] of Object.entries(terms)) expect(tabling[`terms$${name}`]).toBe(value);
  expect(relayedExports('terms', () => ['unify'])).toBe('');
});

import { expect, test } from 'vitest';
import { missingDependencies, redirectImports } from '../src/all-in-one.js';

test('the top package.json lists the outside dependencies of the public packages, for installs from Git', () => {
  expect(missingDependencies()).toEqual([]);
});

test('imports of every form are redirected, and text that looks like one is not', () => {
  const code = (module) => `import ${module}; export * from ${module}; await import(${module});
    type A = import(${module}).A; const advice = "take it from 'a'";`;
  expect(redirectImports('a.ts', code("'a'"), (specifier) => `./${specifier}.js`)).toBe(code('"./a.js"'));
});

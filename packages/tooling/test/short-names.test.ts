import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { likeTogether } from '../src/inline/like-together.js';
import { exportedClasses, publicNames, standardNames } from '../src/inline/public-names.js';
import { shortNames } from '../src/inline/short-names.js';
import { createProgram } from '../src/inline/sources.js';
import { Targets } from '../src/inline/targets.js';
import { tidyBundle } from '../src/inline/tidy-bundle.js';
import { withoutUnusedMembers } from '../src/inline/unused-members.js';

const SOURCE = `
class Base { private inBase = 1; }
class Hidden extends Base { internal = 2; t = 0; byKey = 3; next() { return { done: true }; } }
class Reached { reached = 4; }
export class Shown { private secret = new Hidden(); readonly inferred = new Reached(); }
class Taken { taken = 5; }
class Unmade { constructor(_: Taken) {} }
export type { Unmade };
export const names = Object.keys({ listed: 'byKey' in new Hidden() });
`;

test('only members that nothing else can name are shortened, each to its own name within a family', () => {
  const folder = mkdtempSync(join(tmpdir(), 'short-names-'));
  const path = join(folder, 'source.ts');
  writeFileSync(path, SOURCE);
  const program = createProgram([path]);
  rmSync(folder, { recursive: true });
  const exposed = new Set([...publicNames(program, [path]), ...standardNames(program)]);
  const names = shortNames(new Targets(program), [program.getSourceFile(path)], {
    exposed,
    inherited: () => ['A', 'e'],
    extensible: exportedClasses(program, [path]),
  });
  expect(Object.fromEntries(names)).toEqual({ inBase: 's', internal: 'i', secret: 'B', taken: 's' });
});

test('tidying a bundle merges its imports, and leaves properties and the order of effects alone', async () => {
  const bundle = `
    import { sep as sep2 } from "node:path";
    import { sep } from "node:path";
    var first = 1;
    var Late = class { static value = first; };
    var Later = class extends Late {};
    function self() { return this; }
    function* count() { yield arguments.length; }
    function read(object) { const { sep: sep3 } = object; return [sep3, object.sep, { sep }, sep2, Later.value, self.call(2), ...count(0)]; }
    export { read, sep };`;
  const tidy = tidyBundle(bundle, { minifies: true });
  const load = (text) => import(`data:text/javascript,${encodeURIComponent(text)}`);
  const [before, after] = await Promise.all([load(bundle), load(tidy)]);
  expect(tidy.match(/import /g)).toHaveLength(1);
  expect([after.read({ sep: 7 }), after.sep]).toEqual([before.read({ sep: 7 }), before.sep]);
});

test('only hidden methods that nothing mentions are left out', () => {
  const source = 'class A { unused() {} used() {} shown() { this.used(); } }';
  const { texts, dropped } = withoutUnusedMembers(new Map([['a.ts', source]]), (name) => name !== 'shown');
  expect([texts.get('a.ts'), ...dropped]).toEqual([source.replace(' unused() {}', ''), 'unused']);
});

test('like pieces come together, but none before the one that it needs', () => {
  const [first, unlike, like] = ['one sort of text', 'something else', 'one sort of text too'].map((text) => ({
    text,
  }));
  const needy = { ...like, after: unlike };
  expect(likeTogether([first, unlike, like])).toEqual([first, like, unlike]);
  expect(likeTogether([first, unlike, needy])).toEqual([first, unlike, needy]);
});

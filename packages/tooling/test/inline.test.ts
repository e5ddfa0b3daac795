import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { afterAll, expect, test } from 'vitest';
import { Rewriter } from '../src/inline/rewriter.js';
import { createProgram } from '../src/inline/sources.js';
import { Targets } from '../src/inline/targets.js';

const SOURCE = `
const enum Field { Back = -1, Size = 3 }
const STEP = 2;
const LOW = -(STEP ** 3) + (1 << 2);
const SIGN = 1 << 31;
function twice(value: number): number { return value + value; }
function minus(left: number, right: number): number { return left - right; }
function negate(value: number): number { return -value; }
function after(value: number, action: () => void): number { action(); return value; }
function clamp(value: number): number { if (value < 0) return 0; const { max } = Math; return max(value, STEP); }
function swapped(left: number, right: number): number { return right - left; }
function either(test: boolean, value: number): number { return test ? value : 0; }
function first(value: number, _other: number): number { return value; }
function replaced(box: { value: number }, old: number): number { box.value = 0; return old; }
class Counter {
  private count = 0;
  get total(): number { return this.count; }
  set total(value: number) { this.count = 10 * value; }
  bump(by: number): void { if (by > 0) this.count += by; }
  kind(): string { return 'base'; }
}
class Special extends Counter { override kind(): string { return 'special'; } }
class Box { level = 1; constructor(readonly size: number) {} }
class Shape { area(): number { return 1; } }
function aliased(box = new Box(2)) { const { size } = box; const add = (x: number) => x + 1; return [size].map(add); }
function changed(box = new Box(2)) { const { level } = box; box.level = 5; return level; }
function viewed(box = new Box(2), view: { readonly level: number } = box) { const { level } = view; box.level = 5; return level; }
function reassigned(box = new Box(2)) { const { size } = box; box = new Box(3); return size; }
function shadowed(box = new Box(2)) { const { size } = box; { const box = new Box(3); return [size, box.size]; } }
function captured(x = 1) { const get = () => x; { const x = 2; return [x, ...[0].map(get)]; } }
function shorthand(box = new Box(2)) { const { size } = box; return { size }; }

export const cases = {
  aliased, changed, viewed, reassigned, shadowed, captured, shorthand,
  once: () => { let calls = 0; return [twice(++calls), calls]; },
  order: () => { let at = 5; return minus(at, (at = 1)); },
  nested: (x = 7) => minus(twice(x + 1), minus(twice(x - 1), twice(x * Field.Size))),
  sign: () => negate(Field.Back),
  closure: () => { let seen = 1; const change = () => { seen = 2; }; return after(seen, change); },
  statements: () => [clamp(-4), clamp(1), clamp(9)],
  members: () => { const counter = new Counter(); counter.bump(2); counter.bump(-1); counter.total += 1; return counter.total; },
  override: () => { const counter: Counter = new Special(); return counter.kind(); },
  lookalike: () => { const shape: Shape = { area: () => 2 }; return shape.area(); },
  single: (x = 7) => swapped(x + 1, x * 2),
  constants: () => [LOW, SIGN],
  effects: () => { let at = 0; return [swapped(++at, ++at), either(false, ++at), first(1, ++at), at]; },
  stale: (box = { value: 3 }) => replaced(box, box.value),
  clobbered: (x = 7) => swapped(twice(x + 1), twice(x + 2) + twice(x + 3)),
  destructured: (box = { inner: { a: 1, b: 2 } }) => { const { b, a: c } = box.inner; box.inner.b = 5; return [b, c]; },
  optional: (counter?: Counter) => counter?.total,
};
`;

const folder = mkdtempSync(join(tmpdir(), 'inline-'));
const path = join(folder, 'source.ts');
writeFileSync(path, SOURCE);
const program = createProgram([path]);
const inlined = new Rewriter(new Targets(program)).rewrite(program.getSourceFile(path));
const cold = new Rewriter(new Targets(program), { inlines: false }).rewrite(program.getSourceFile(path));
afterAll(() => {
  rmSync(folder, { recursive: true });
});

async function results(text) {
  const { code } = transformSync(text, { loader: 'ts' });
  const { cases } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  return Object.entries(cases).map(([name, run]) => [name, run()]);
}

test('inlining changes no result', async () => {
  expect(await results(inlined)).toEqual(await results(SOURCE));
  expect(await results(cold)).toEqual(await results(SOURCE));
});

test('small functions, methods and getters are inlined, and those that may be replaced are not', () => {
  const uses = inlined.slice(inlined.indexOf('export const'));
  expect(uses).not.toMatch(/twice\(|minus\(|clamp\(|bump\(|return counter\.total/);
  expect(uses).toMatch(/counter\.kind\(\)[^]*shape\.area\(\)/);
});

test('an argument that is used once needs no temporary', () => {
  expect(inlined).toMatch(/once: .*\$0/);
  expect(inlined).not.toMatch(/single: .*\$0/);
});

test('names for fixed members and for closures give way to their values', () => {
  expect(cold).not.toMatch(/function aliased.*const/);
});

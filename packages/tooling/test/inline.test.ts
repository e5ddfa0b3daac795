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
function twice(value: number): number { return value + value; }
function minus(left: number, right: number): number { return left - right; }
function negate(value: number): number { return -value; }
function after(value: number, action: () => void): number { action(); return value; }
function clamp(value: number): number { if (value < 0) return 0; const { max } = Math; return max(value, STEP); }
class Counter {
  private count = 0;
  get total(): number { return this.count; }
  set total(value: number) { this.count = 10 * value; }
  bump(by: number): void { if (by > 0) this.count += by; }
  kind(): string { return 'base'; }
}
class Special extends Counter { override kind(): string { return 'special'; } }
class Shape { area(): number { return 1; } }

export const cases = {
  once: () => { let calls = 0; return [twice(++calls), calls]; },
  order: () => { let at = 5; return minus(at, (at = 1)); },
  nested: (x = 7) => minus(twice(x + 1), minus(twice(x - 1), twice(x * Field.Size))),
  sign: () => negate(Field.Back),
  closure: () => { let seen = 1; const change = () => { seen = 2; }; return after(seen, change); },
  statements: () => [clamp(-4), clamp(1), clamp(9)],
  members: () => { const counter = new Counter(); counter.bump(2); counter.bump(-1); counter.total += 1; return counter.total; },
  override: () => { const counter: Counter = new Special(); return counter.kind(); },
  lookalike: () => { const shape: Shape = { area: () => 2 }; return shape.area(); },
  optional: (counter?: Counter) => counter?.total,
};
`;

const folder = mkdtempSync(join(tmpdir(), 'inline-'));
const path = join(folder, 'source.ts');
writeFileSync(path, SOURCE);
const program = createProgram([path]);
const inlined = new Rewriter(new Targets(program)).rewrite(program.getSourceFile(path));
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
});

test('small functions, methods and getters are inlined, and those that may be replaced are not', () => {
  const uses = inlined.slice(inlined.indexOf('export const'));
  expect(uses).not.toMatch(/twice\(|minus\(|clamp\(|bump\(|return counter\.total/);
  expect(uses).toMatch(/counter\.kind\(\)[^]*shape\.area\(\)/);
});

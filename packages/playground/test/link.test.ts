import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromFragment, toFragment } from '../src/link.js';

const SETUP = { program: 'p(é).', query: 'p(X)', schedulers: ['slg', 'dra'], tables: 'gt-t' } as const;
const pack = (value: unknown) => `#v1.${deflateSync(JSON.stringify(value)).toString('base64url')}`;

test('any text survives a link, which needs no escaping', async () => {
  const text = fc.string({ unit: 'binary' });
  await fc.assert(
    fc.asyncProperty(text, text, async (program, query) => {
      const fragment = await toFragment({ ...SETUP, program, query });
      expect(fragment).toMatch(/^#v1\.[\w-]+$/);
      expect(await fromFragment(fragment)).toEqual({ ...SETUP, program, query });
    }),
    { seed: 1, numRuns: 20 },
  );
});

test('a link made as the manual says is read', async () => {
  expect(await fromFragment(pack(SETUP))).toEqual(SETUP);
});

test('a link of another version is refused by its number', async () => {
  await expect(fromFragment('#v2.abc')).rejects.toThrow('format version 2');
});

test.each([
  ['not a link', '#top'],
  ['not base64', '#v1.%%%'],
  ['cut short', pack(SETUP).slice(0, -12)],
  ['not an object', pack(null)],
  ['an unknown scheduler', pack({ ...SETUP, schedulers: ['slg', 'constructor'] })],
  ['one scheduler', pack({ ...SETUP, schedulers: ['slg'] })],
  ['too large once unpacked', pack({ ...SETUP, program: ' '.repeat(5_000_000) })],
])('a faulty link is refused: %s', async (_, fragment) => {
  await expect(fromFragment(fragment)).rejects.toThrow('damaged');
});

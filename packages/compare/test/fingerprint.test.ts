import fc from 'fast-check';
import { Float, Variable, compound } from 'tabulog';
import { expect, test } from 'vitest';
import { Fingerprinter } from '../src/node/fingerprint.js';

const { shape } = fc.letrec((tie) => ({
  shape: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('a', '1', '', '[]', 1, 1.5, 2n ** 70n, new Float(1), new Float(0), new Float(-0)),
    fc.record({ variable: fc.nat(2) }),
    fc.record({ name: fc.constantFrom('f', 'a', undefined), parts: fc.array(tie('shape'), { maxLength: 2 }) }),
  ),
}));

/** A term with fresh variables, and a text that only its variants share. */
function build(part, variables = []) {
  if (typeof part !== 'object') return [part, `${typeof part}:${part}`];
  if (part instanceof Float) return [part, `float:${1 / part.value}`];
  if ('variable' in part) {
    if (!variables.some(({ id }) => id === part.variable)) variables.push({ id: part.variable, term: new Variable() });
    const at = variables.findIndex(({ id }) => id === part.variable);
    return [variables[at].term, `_${at}`];
  }
  const built = part.parts.map((each) => build(each, variables));
  const terms = built.map(([term]) => term);
  return [part.name ? compound(part.name, ...terms) : terms, `${part.name}(${built.map(([, text]) => text)})`];
}

test('terms share a fingerprint exactly when they are variants', () => {
  const fingerprinter = new Fingerprinter();
  const pairs = fc.sample(shape, { seed: 1, numRuns: 5000 }).map((part) => {
    const [term, text] = build(part);
    return [text, fingerprinter.of(term)];
  });
  const distinct = (key) => new Set(pairs.map(key)).size;
  expect(distinct(([, fingerprint]) => fingerprint)).toBe(distinct(([text]) => text));
  expect(distinct(String)).toBe(distinct(([text]) => text));
});

test('pairs of neighbouring integers do not collide', () => {
  const fingerprinter = new Fingerprinter();
  const all = Array.from({ length: 250_000 }, (_, at) => fingerprinter.of([at % 500, Math.floor(at / 500)]));
  expect(new Set(all).size).toBe(all.length);
});

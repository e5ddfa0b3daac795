import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MAIN_SCHEDULERS, SCHEDULERS, answers, facts, load, range } from './support.js';

const NODES = 6;
const node = fc.integer({ min: 1, max: NODES });
const graphs = fc.array(fc.tuple(node, node), { minLength: 1, maxLength: 12, size: 'max' });

function reaches(edges, from, to) {
  const found = new Set(edges.filter(([start]) => start === from).map(([, end]) => end));
  for (const at of found) for (const [start, end] of edges) if (start === at) found.add(end);
  return found.has(to);
}

const PROGRAMS = [
  'r(X,Y) :- e(X,Z), r(Z,Y), !. r(X,Y) :- e(X,Y).',
  'r(X,Y) :- ( e(X,Y) -> true ; e(X,Z), r(Z,Y) -> true ).',
  'r(X,Y) :- once((e(X,Z), r(Z,Y) ; e(X,Y))).',
  'r(X,Y) :- e(X,Y), !. r(X,Y) :- e(Z,_), r(X,Z), r(Z,Y), \\+ e(0,_), !.',
  'r(X,Y) :- step(X,Y). r(X,Y) :- e(X,Y). step(X,Y) :- e(X,Z), r(Z,Y), !.',
];

describe.each(Object.entries(SCHEDULERS))('%s', (_, options) => {
  test('a cut that ends the proof of a ground call is safe inside its loop', () => {
    const jits = fc.constantFrom(false, { threshold: 1 });
    const property = fc.property(fc.constantFrom(...PROGRAMS), graphs, jits, (rules, edges, jit) => {
      const engine = load(`:- table r/2. ${rules} ${facts('e', edges)}`, { ...options, jit });
      const pairs = range(NODES).flatMap((from) => range(NODES).map((to) => [from, to]));
      const expected = pairs.filter(([from, to]) => reaches(edges, from, to)).map(String);
      expect(answers(engine, `between(1,${NODES},X), between(1,${NODES},Y), r(X,Y)`)).toEqual(expected);
    });
    fc.assert(property, { seed: 5, numRuns: 40 });
  });
});

describe.each(MAIN_SCHEDULERS)('%s', (_, options) => {
  test.each([
    ['goals follow the cut', 'p(1) :- p(2), fail. p(1). p(2) :- p(1), !, fail. p(2).', 'p(1), p(2)'],
    ['its caller goes on', 'p(1) :- p(2), fail. p(1). p(2) :- q(X), X = b. q(a) :- p(1), !. q(b).', 'p(1), p(2)'],
    ['the call has a variable', 'p(1) :- p(_), !. p(2).', 'p(_)'],
  ])('a late answer is an error if %s', (_name, rules, query) => {
    const engine = load(`:- table p/1. ${rules}`, options);
    expect(() => answers(engine, query)).toThrow(/tnot\/1/);
  });
});

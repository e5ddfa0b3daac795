import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Reader, formatClause } from '../../syntax/dist/index.js';
import { compactProlog } from '../src/compact-prolog.js';
import { filesBelow, root } from '../src/workspace.js';

function clausesOf(text) {
  const reader = new Reader(text);
  const clauses = [];
  for (let clause = reader.read(); clause; clause = reader.read()) clauses.push(formatClause(clause.term));
  return clauses;
}

test('comments, layout and long names go', () => {
  expect(compactProlog("% c\np(Xs, _) :-\n  \\+ (Xs = '% A'), Y is - 1.\nq(Y).")).toBe(
    "p(A,_):- \\+ (A='% A'),B is- 1. q(A).",
  );
});

test('every library reads as the same clauses afterwards', () => {
  const sources = filesBelow(join(root, 'packages', 'builtins', 'src')).map((file) => readFileSync(file, 'utf8'));
  const texts = [...sources.join('').matchAll(/\btext: String\.raw`([^`]*)`/g)].map(([, text]) => text);
  expect(texts.length).toBeGreaterThan(20);
  for (const text of texts.filter((each) => !each.includes('${'))) {
    expect(clausesOf(compactProlog(text))).toEqual(clausesOf(text));
  }
});

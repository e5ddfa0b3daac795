export const PATH = `
  :- table path/2.
  path(X, Z) :- path(X, Y), edge(Y, Z).
  path(X, Z) :- edge(X, Z).
`;

/** Programs whose go/0 wants more memory than there is. */
export const RUNAWAYS = {
  recursion: 'go :- go, done. done.',
  'choice points': 'go :- go. go.',
  answers: ':- table n/1. n(0). n(N) :- n(M), N is M + 1. go :- n(_), fail.',
  subgoals: ':- table d/1. d(N) :- M is N + 1, d(M). go :- d(0).',
  asserts: 'go :- between(1, inf, N), assertz(junk(N, f(N))), fail.',
  'asserted rules': 'go :- between(1, inf, N), assertz((r(N) :- N > 0, true)), r(N), fail.',
  atoms: 'go :- a(0, _). a(N, L) :- atom_concat(a, N, A), M is N + 1, a(M, [A|L]).',
  floats: 'go :- f(0.0, _). f(X, L) :- Y is X + 0.5, f(Y, [Y|L]).',
  'doubling atoms': 'go :- d(a). d(A) :- atom_concat(A, A, B), d(B).',
  'a huge power': 'go :- _ is 7 ** (7 ** 20).',
  findall: 'go :- findall(X, between(1, inf, X), _).',
  'captured output': 'go :- with_output_to(atom(_), (repeat, write(abcdefghijklmnop), fail)).',
};

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

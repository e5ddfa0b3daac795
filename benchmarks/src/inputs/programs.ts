/** Programs that several experiments use. */
import { facts, type Tuple } from './text.js';

const BODIES = { left: 'path(X,Y), edge(Y,Z)', right: 'edge(X,Y), path(Y,Z)', double: 'path(X,Y), path(Y,Z)' };

export type Recursion = keyof typeof BODIES;
export const RECURSIONS = Object.keys(BODIES) as Recursion[];

/** The two clauses of path/2, with the recursive one first or last. */
export function pathClauses(recursion: Recursion, position: 'first' | 'last'): string {
  const clauses = [`path(X,Z) :- ${BODIES[recursion]}.`, 'path(X,Z) :- edge(X,Z).'];
  return (position === 'first' ? clauses : clauses.reverse()).join('\n');
}

export function closure(recursion: Recursion, edges: readonly Tuple[], position: 'first' | 'last' = 'first'): string {
  return `:- table path/2.\n${pathClauses(recursion, position)}\n${facts('edge', edges)}`;
}

/** A position is won if some move leads to one that is not. */
export function game(moves: readonly Tuple[], negation: 'tnot' | 'e_tnot' | '\\+' = 'tnot'): string {
  const declaration = negation === '\\+' ? '' : ':- table win/1.';
  return `${declaration}\nwin(X) :- move(X,Y), ${negation}(win(Y)).\n${facts('move', moves)}`;
}

/** The global trie paper's t/5, with a clause of probe/0 for each choice of one or two free arguments. */
export function sharedTerms(terms: readonly string[]): string {
  const positions = [0, 1, 2, 3, 4];
  const calls = positions.flatMap((first) =>
    positions.slice(first).map((second) => positions.map((at) => (at === first || at === second ? '_' : terms[0]))),
  );
  return `:- table t/5.
t(A,B,C,D,E) :- term(A), term(B), term(C), term(D), term(E).
${calls.map((call) => `probe :- t(${call.join(',')}).`).join('\n')}
${facts(
  'term',
  terms.map((term) => [term]),
)}`;
}

/** Five calls have one free argument, and ten have two. */
export function sharedTermsAnswers(terms: number): number {
  return 5 * terms + 10 * terms ** 2;
}

export const UPTO = `upto(L, H, L) :- L =< H.
upto(L, H, X) :- L < H, M is L + 1, upto(M, H, X).`;

export const REVERSAL = `app([], L, L).
app([H|T], L, [H|R]) :- app(T, L, R).
rev([], []).
rev([H|T], R) :- rev(T, S), app(S, [H], R).
down(0, []) :- !.
down(N, [N|T]) :- M is N - 1, down(M, T).`;

export const TAK = `tak(X, Y, Z, A) :- X =< Y, !, Z = A.
tak(X, Y, Z, A) :- X1 is X - 1, Y1 is Y - 1, Z1 is Z - 1,
    tak(X1, Y, Z, P), tak(Y1, Z, X, Q), tak(Z1, X, Y, S), tak(P, Q, S, A).`;

/** Needs `REVERSAL`, for the list of rows. */
export const QUEENS = `place([], Qs, Qs).
place(Rows, Placed, Qs) :- pick(Q, Rows, Rest), safe(Placed, Q, 1), place(Rest, [Q|Placed], Qs).
pick(X, [X|T], T).
pick(X, [H|T], [H|R]) :- pick(X, T, R).
safe([], _, _).
safe([P|Ps], Q, D) :- Q =\\= P + D, Q =\\= P - D, E is D + 1, safe(Ps, Q, E).`;

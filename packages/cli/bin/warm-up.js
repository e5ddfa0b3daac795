const PROGRAM = String.raw`
:- table path/2, win/1.
:- dynamic seen/1.
path(X, Y) :- edge(X, Y).
path(X, Z) :- path(X, Y), edge(Y, Z).
win(X) :- edge(X, Y), tnot(win(Y)).
edge(X, Y) :- between(1, 50, X), Y is X + 1.
edge(X, Y) :- link(X, Y, _).
link(1, 3, f(a, [b])). link(2, 4, 'c d').
count([], N, N).
count([_|Xs], M, N) :- ( M >= 0 -> K is M + 1 ; K = 0 ), count(Xs, K, N).
go :- findall(X-Y, path(X, Y), Pairs), count(Pairs, 0, N), assertz(seen(N)), \+ seen(0), format("~w~n", [N]).
`;

/** Runs a small program unseen, so that V8 compiles the parts of the command that most runs need. */
exports.warmUp = (main) => {
  const input = [Buffer.from(PROGRAM)];
  const stdio = { read: () => input.pop(), write: () => true, isTerminal: () => false };
  return main(['-', '-g', 'go', '-q', 'win(1), member(X, [a])'], stdio);
};

/** A program, and for each query in turn its answers: the values of its variables, with `?` after an undefined one. */
export interface Example {
  readonly name: string;
  readonly program: string;
  readonly queries: readonly (readonly [query: string, answers: string])[];
  readonly needs?: 'negation' | 'modes';
}

const CYCLE = 'edge(1,2). edge(2,3). edge(3,1). edge(3,4).';
const closure = (body: string): string => `:- table path/2. path(X,Z) :- ${body}. path(X,Z) :- edge(X,Z). ${CYCLE}`;
const RECURSIONS = { left: 'path(X,Y), edge(Y,Z)', right: 'edge(X,Y), path(Y,Z)', double: 'path(X,Y), path(Y,Z)' };

export const EXAMPLES: readonly Example[] = [
  ...Object.entries(RECURSIONS).map(([name, body]): Example => ({
    name: `finishes ${name} recursion over a cycle`,
    program: closure(body),
    queries: [
      ['path(2,X)', '1 2 3 4'],
      ['path(X,X)', '1 2 3'],
      ['path(X,4)', '1 2 3'],
      ['path(4,X)', ''],
    ],
  })),
  {
    name: 'evaluates a subgoal that is first met late in the fixpoint',
    program: `:- table p/1, q/2. p(N) :- p(M), M < 4, q(M,N). p(0). q(M,N) :- p(M), N is M + 1.`,
    queries: [['p(X)', '0 1 2 3 4']],
  },
  {
    name: 'follows a dependency that appears late, from what seemed to be a leader',
    program: `:- table outer/1, inner/1.
      outer(X) :- inner(X). outer(9).
      inner(X) :- inner(Y), ( Y < 2 -> X is Y + 1 ; Y =:= 2, outer(Z), Z =:= 9, X = 10 ). inner(0).`,
    queries: [
      ['outer(X)', '0 1 2 9 10'],
      ['inner(X)', '0 1 2 10'],
    ],
  },
  {
    name: 'finishes a subgoal that its caller has stopped needing',
    program: `:- table g/0, r/1, s/1. s(1) :- g. s(2) :- s(1). s(3) :- s(X), X == 2. g :- r(_). g. r(X) :- s(X).`,
    queries: [
      ['s(X)', '1 2 3'],
      ['r(X)', '1 2 3'],
    ],
  },
  {
    name: 'lets a cut in a tabled clause rule out the later clauses',
    program: `:- table p/1. p(X) :- member(X, [1,2]), !. p(3).`,
    queries: [['p(X)', '1']],
  },
  {
    name: 'keeps no partial table after a cut or an exception',
    program: `${closure('path(X,Y), hazard(Y), edge(Y,Z)')} :- dynamic armed/0. armed.
      hazard(Y) :- ( Y == 3, retract(armed) -> throw(stop) ; true ).`,
    queries: [
      ['catch((path(1,_), fail), X, true)', 'stop'],
      ['once(path(1,_)), path(1,X)', '1 2 3 4'],
    ],
  },
  {
    name: 'lets a table be abolished while it is read',
    program: closure(RECURSIONS.left),
    queries: [['\\+ \\+ findall(_, path(1,_), _), path(1,X), abolish_all_tables, path(4,_) = _', '1 2 3 4']],
  },
  {
    name: 'suspends or repeats with bindings, and with the heap collected in between',
    program: `:- table p/1. p(f(X,Y)) :- Y = k(Z), member(Z, [a,b]), p(X), X = z, garbage_collect. p(z).`,
    queries: [['p(X)', 'z f(z,k(a)) f(z,k(b))']],
  },
  {
    name: 'leaves a loop through negation undefined',
    needs: 'negation',
    program: `:- table win/1. win(X) :- move(X,Y), tnot(win(Y)). move(a,b). move(b,a). move(b,c). move(d,e). move(e,d).`,
    queries: [['win(X)', 'b d? e?']],
  },
  {
    name: 'removes an unfounded positive loop',
    needs: 'negation',
    program: `:- table p/0, q/0, r/0, s/0. s :- tnot(p), tnot(q), tnot(r). p :- tnot(s), q. q :- tnot(s), r. r :- tnot(s), p.`,
    queries: [['member(X, [p,q,r,s]), X', 's']],
  },
  {
    name: 'keeps the best answer of a mode-directed table',
    needs: 'modes',
    program: `:- table cost(_,min). cost(a,0). cost(Y,C) :- cost(X,B), arc(X,Y,W), C is B + W.
      arc(a,b,5). arc(a,c,1). arc(c,b,1). arc(b,a,1).`,
    queries: [['cost(X,C)', 'a,0 b,2 c,1']],
  },
];

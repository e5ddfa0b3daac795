import type { LibrarySource } from '../library.js';

export const SEQUENCES: LibrarySource = {
  name: 'solution_sequences',
  exports: 'limit/2:1 offset/2:1',
  text: String.raw`
limit(Count, Goal) :- Count == infinite, !, call(Goal).
limit(Count, Goal) :- Count > 0, call_nth(Goal, Nth), ( Nth >= Count -> ! ; true ).

offset(Count, Goal) :-
    ( Count < 0 -> domain_error(not_less_than_zero, Count) ; true ),
    call_nth(Goal, Nth),
    Nth > Count.
`,
};

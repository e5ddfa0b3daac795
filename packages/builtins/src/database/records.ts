import type { LibrarySource } from '../library.js';

/** The recorded database. Records are facts of a module of their own, so an image keeps them like any others. */
export const RECORDS: LibrarySource = {
  name: 'records',
  exports: 'recorda/2 recorda/3 recordz/2 recordz/3 recorded/2 recorded/3 erase/1 instance/2',
  text: String.raw`
recorda(Key, Term) :- recorda(Key, Term, _).
recorda(Key, Term, Reference) :- '$new_record'(Key, Term, Reference, Record), asserta(Record).

recordz(Key, Term) :- recordz(Key, Term, _).
recordz(Key, Term, Reference) :- '$new_record'(Key, Term, Reference, Record), assertz(Record).

recorded(Key, Term) :- recorded(Key, Term, _).
recorded(Key, Term, '$record'(Number)) :-
  ( var(Key) -> Skeleton = Key ; '$record_key'(Key, Skeleton) ),
  clause('$records':record(Skeleton, Number, Term), true).

erase(Reference) :- instance(Reference, _), Reference = '$record'(Number), retractall('$records':record(_, Number, _)).

instance(Reference, Term) :-
  (   var(Reference) -> throw(error(instantiation_error, _))
  ;   Reference \= '$record'(_) -> throw(error(type_error(db_reference, Reference), _))
  ;   recorded(_, Found, Reference) -> Term = Found
  ;   throw(error(existence_error(db_reference, Reference), _))
  ).

'$new_record'(Key, Term, Reference, '$records':record(Skeleton, Number, Term)) :-
  ( var(Reference) -> true ; throw(error(uninstantiation_error(Reference), _)) ),
  '$record_key'(Key, Skeleton),
  ( retract('$records':count(Last)) -> Number is Last + 1 ; Number = 1 ),
  assertz('$records':count(Number)),
  Reference = '$record'(Number).

'$record_key'(Key, Skeleton) :-
  ( var(Key) -> throw(error(instantiation_error, _)) ; functor(Key, Name, Arity), functor(Skeleton, Name, Arity) ).
`,
};

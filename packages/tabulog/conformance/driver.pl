% Runs one case and writes its outcome on a line. Both systems load this file.

:- dynamic(case_clause/1).
:- dynamic(scratch/1).

% Mode is `call`, or `clause` to make the goal the body of a clause first.
run_case(Mode, Text) :-
    catch(outcome(Mode, Text, Outcome), Ball, caught(Ball, Outcome)),
    neutral(Outcome, Neutral),
    numbervars(Neutral, 0, _),
    writeq(Neutral),
    nl.

outcome(Mode, Text, Outcome) :-
    atom_to_term(Text, Goal, Bindings),
    exclude(is_hidden, Bindings, Shown),
    maplist(arg(2), Shown, Values),
    ( Values = [Value] -> Template = Value ; Values == [] -> Template = true ; Template = Values ),
    prepared(Mode, Goal, Template, Call),
    with_output_to(atom(Output), findall(Template, limit(20, Call), Solutions)),
    ( Output == '' -> Outcome = Solutions ; Solutions == [true] -> Outcome = wrote(Output) ; Outcome = wrote(Output, Solutions) ).

is_hidden(Name = _) :- sub_atom(Name, 0, 1, _, '_').

prepared(call, Goal, _, Goal).
prepared(clause, Goal, Template, case_clause(Template)) :-
    retractall(case_clause(_)),
    assertz((case_clause(Template) :- Goal)).

% The context of an error and the wording of a syntax or format error are each system's own.
caught(Ball, Outcome) :-
    (   Ball = error(Formal, _), nonvar(Formal)
    ->  ( functor(Formal, Kind, _), memberchk(Kind, [syntax_error, format]) -> Outcome = Kind ; Outcome = Formal )
    ;   Outcome = thrown(Ball)
    ).

% Strings become atoms, and every stream looks the same.
neutral(Term, Neutral) :-
    (   var(Term) -> Neutral = Term
    ;   string(Term) -> atom_string(Neutral, Term)
    ;   is_stream_term(Term) -> Neutral = '<stream>'
    ;   compound(Term), Term =.. [Name|Arguments] -> maplist(neutral, Arguments, Parts), Neutral =.. [Name|Parts]
    ;   Neutral = Term
    ).

is_stream_term('$stream'(_)).
is_stream_term(Term) :- atomic(Term), \+ atom(Term), \+ number(Term), Term \== [].

% What the cases may call.

% Runs Goal once with Stream reading a file that holds Text.
reading(Text, Stream, Goal) :- reading(Text, [], Stream, Goal).
reading(Text, Options, Stream, Goal) :-
    scratch(File),
    setup_call_cleanup(open(File, write, Out, [encoding(utf8)]), write(Out, Text), close(Out)),
    setup_call_cleanup(open(File, read, Stream, Options), once(Goal), close(Stream)).

% Runs Goal once with Stream writing a file, and gives the bytes of the file.
writing(Options, Stream, Goal, Bytes) :-
    scratch(File),
    setup_call_cleanup(open(File, write, Stream, Options), once(Goal), close(Stream)),
    setup_call_cleanup(open(File, read, In, [type(binary)]), bytes(In, Bytes), close(In)).

bytes(In, Bytes) :- get_byte(In, Byte), ( Byte < 0 -> Bytes = [] ; Bytes = [Byte|Rest], bytes(In, Rest) ).

% Whether Goal succeeds without leaving a choice point.
det(Goal) :- call_cleanup(Goal, Done = true), ( Done == true -> true ; !, fail ).

age(peter, 7).
age(ann, 11).
age(pat, 8).
age(tom, 5).
age(mike, 11).

class(a, b, 1).
class(a, c, 2).
class(b, c, 3).
class(b, c, 1).

add(X, Y, Z) :- Z is X + Y.
double(X, Y) :- Y is 2 * X.
even(X) :- X mod 2 =:= 0.
by_length(Order, X, Y) :- atom_length(X, A), atom_length(Y, B), compare(Order, A, B).

greeting --> [hello], whom.
whom --> [world].
whom --> [prolog].

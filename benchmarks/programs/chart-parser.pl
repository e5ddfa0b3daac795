% An Earley parser for an ambiguous grammar of English with agreement features.
%
% The chart is the table of item/5, so prediction, scanning and completion are three clauses. A second pass over
% the chart counts the parse trees without building them. The result is their number, modulo a prime, over a corpus.

:- op(1100, xfx, --->).
:- dynamic(word/3).
:- table item/5, constituent/4, trees/5.

corpus_size(50).
phrases_per_sentence(14).
modulus(1000003).

bench :- result(_).

result(Total) :-
    read_corpus,
    corpus_size(Size),
    findall(Count, (between(1, Size, Id), parses(Id, Count)), Counts),
    foldl(add, Counts, 0, Total).

add(A, B, Sum) :- modulus(Modulus), Sum is (A + B) mod Modulus.

parses(Id, Count) :-
    findall(Position, word(Id, Position, _), Positions),
    length(Positions, Length),
    trees(Id, s, 0, Length, Count).

% The chart

% constituent(Sentence, Category, From, To): the words between two positions form a phrase.
constituent(Id, Category, From, To) :-
    item(Id, Category, Needed, From, To),
    Needed == [].
constituent(Id, Category, From, To) :-
    word(Id, From, Word),
    lexicon(Word, Category),
    To is From + 1.

% item(Sentence, Category, Needed, From, To): a dotted rule that still needs the categories in Needed.
item(_, Category, Needed, From, From) :- ( Category ---> Needed ).
item(Id, Category, Needed, From, To) :-
    item(Id, Category, Pending, From, Middle),
    Pending = [Next|Needed],
    constituent(Id, Next, Middle, To).

% Counting

trees(Id, Category, From, To, Count) :-
    findall(N, derivation(Id, Category, From, To, N), Ns),
    foldl(add, Ns, 0, Count).

derivation(Id, Category, From, To, 1) :-
    To =:= From + 1,
    word(Id, From, Word),
    lexicon(Word, Category).
derivation(Id, Category, From, To, Count) :-
    ( Category ---> Children ),
    split(Children, Id, From, To, Spans),
    foldl(multiply(Id), Spans, 1, Count).

split([], _, To, To, []).
split([Child|Children], Id, From, To, [span(Child, From, Middle)|Spans]) :-
    constituent(Id, Child, From, Middle),
    Middle =< To,
    split(Children, Id, Middle, To, Spans).

multiply(Id, span(Category, From, To), Product0, Product) :-
    trees(Id, Category, From, To, Count),
    modulus(Modulus),
    Product is Product0 * Count mod Modulus.

% The grammar

s ---> [np(Number), vp(Number)].
s ---> [s, conjunction, s].
np(Number) ---> [determiner(Number), nominal(Number)].
np(plural) ---> [nominal(plural)].
np(Number) ---> [np(Number), pp].
np(Number) ---> [np(Number), relative(Number)].
np(plural) ---> [np(_), conjunction, np(_)].
nominal(Number) ---> [noun(Number)].
nominal(Number) ---> [adjective, nominal(Number)].
nominal(Number) ---> [noun(singular), nominal(Number)].
relative(Number) ---> [pronoun, vp(Number)].
vp(Number) ---> [verb(Number, intransitive)].
vp(Number) ---> [verb(Number, transitive), np(_)].
vp(Number) ---> [vp(Number), pp].
vp(Number) ---> [vp(Number), conjunction, vp(Number)].
pp ---> [preposition, np(_)].

lexicon(the, determiner(singular)).
lexicon(the, determiner(plural)).
lexicon(a, determiner(singular)).
lexicon(some, determiner(plural)).
lexicon(and, conjunction).
lexicon(that, pronoun).
lexicon(that, determiner(singular)).
lexicon(in, preposition).
lexicon(near, preposition).
lexicon(near, adjective).
lexicon(with, preposition).
lexicon(old, adjective).
lexicon(light, adjective).
lexicon(Word, noun(singular)) :- noun_forms(Word, _).
lexicon(Word, noun(plural)) :- noun_forms(_, Word).
lexicon(Word, verb(plural, Kind)) :- verb_forms(Word, _, Kind).
lexicon(Word, verb(singular, Kind)) :- verb_forms(_, Word, Kind).

noun_forms(pilot, pilots).
noun_forms(boat, boats).
noun_forms(harbour, harbours).
noun_forms(light, lights).
noun_forms(watch, watches).
noun_forms(sail, sails).

verb_forms(watch, watches, transitive).
verb_forms(pilot, pilots, transitive).
verb_forms(light, lights, transitive).
verb_forms(sail, sails, transitive).
verb_forms(sail, sails, intransitive).

% The corpus: one opening, continued by phrases drawn with a linear congruential generator

read_corpus :- word(_, _, _), !.
read_corpus :-
    corpus_size(Size),
    forall(between(1, Size, Id),
           ( sentence(Id, Words),
             forall(nth0(Position, Words, Word), assertz(word(Id, Position, Word))) )).

sentence(Seed, [the, old, pilot, watches, a, boat|Words]) :-
    phrases_per_sentence(Count),
    continuation(Count, Seed, Words).

continuation(0, _, []) :- !.
continuation(Count, Seed0, Words) :-
    Seed is (Seed0 * 75 + 74) mod 65537,
    Choice is Seed mod 7,
    phrase_words(Choice, Phrase),
    append(Phrase, Rest, Words),
    Left is Count - 1,
    continuation(Left, Seed, Rest).

phrase_words(0, [in, the, harbour]).
phrase_words(1, [with, light, sails]).
phrase_words(2, [near, the, harbour, lights]).
phrase_words(3, [and, some, old, boats]).
phrase_words(4, [with, a, pilot, that, sails, the, boat]).
phrase_words(5, [and, the, pilots, watch, the, lights]).
phrase_words(6, [near, boats, that, light, the, harbour]).

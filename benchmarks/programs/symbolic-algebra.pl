% Symbolic algebra: differentiation, simplification by rewriting, and sparse polynomials. No tabling.
%
% The result sums three figures: the size of a simplified higher derivative, the number of terms of an expanded
% product, and the number of terms of a Vandermonde determinant, which must equal its product formula.

bench :- result(_).

result(Total) :-
    derivative_size(Size),
    expansion_terms(Terms),
    vandermonde_terms([a, b, c, d, e, f], Determinant),
    Total is Size + Terms + Determinant.

derivative_size(Size) :-
    nth_derivative(7, sin(x ^ 2 + 1) * exp(3 * x) / log(x + 2), x, Derivative),
    size(Derivative, Size).

expansion_terms(Count) :-
    polynomial((1 + x + y + z) ^ 8 * ((1 + x + y + z) ^ 8 + 1), Polynomial),
    length(Polynomial, Count).

vandermonde_terms(Names, Count) :-
    length(Names, Order),
    Highest is Order - 1,
    findall(Row, (member(Name, Names), findall(Name ^ N, between(0, Highest, N), Row)), Matrix),
    determinant(Matrix, Determinant),
    findall(Y - X, (append(_, [X|Later], Names), member(Y, Later)), Differences),
    foldl(times, Differences, 1, Product),
    polynomial(Determinant, Polynomial),
    polynomial(Product, Polynomial),
    length(Polynomial, Count).

times(Factor, Product, Product * Factor).

size(Term, Size) :-
    Term =.. [_|Arguments],
    maplist(size, Arguments, Sizes),
    sum_list([1|Sizes], Size).

% Differentiation

nth_derivative(0, F, _, F) :- !.
nth_derivative(N, F, X, Derivative) :-
    derivative(F, X, Raw),
    simplify(Raw, Simple),
    M is N - 1,
    nth_derivative(M, Simple, X, Derivative).

derivative(X, X, 1) :- !.
derivative(C, _, 0) :- atomic(C), !.
derivative(-U, X, -DU) :- derivative(U, X, DU).
derivative(U + V, X, DU + DV) :- derivative(U, X, DU), derivative(V, X, DV).
derivative(U - V, X, DU - DV) :- derivative(U, X, DU), derivative(V, X, DV).
derivative(U * V, X, DU * V + U * DV) :- derivative(U, X, DU), derivative(V, X, DV).
derivative(U / V, X, DU / V - U * DV / V ^ 2) :- derivative(U, X, DU), derivative(V, X, DV).
derivative(U ^ N, X, N * U ^ M * DU) :- integer(N), M is N - 1, derivative(U, X, DU).
derivative(sin(U), X, cos(U) * DU) :- derivative(U, X, DU).
derivative(cos(U), X, -(sin(U) * DU)) :- derivative(U, X, DU).
derivative(exp(U), X, exp(U) * DU) :- derivative(U, X, DU).
derivative(log(U), X, DU / U) :- derivative(U, X, DU).

% Simplification, innermost first

simplify(Term, Term) :- atomic(Term), !.
simplify(Term, Simple) :-
    Term =.. [Operator|Arguments],
    maplist(simplify, Arguments, Simpler),
    Rebuilt =.. [Operator|Simpler],
    normal_form(Rebuilt, Simple).

normal_form(Term, Normal) :-
    (   rewrite(Term, Next)
    ->  normal_form(Next, Normal)
    ;   Normal = Term
    ).

rewrite(A + B, C) :- integer(A), integer(B), C is A + B.
rewrite(0 + A, A).
rewrite(A + 0, A).
rewrite(A + A, 2 * A).
rewrite(A + -B, A - B).
rewrite(A - 0, A).
rewrite(0 - A, -A).
rewrite(A - A, 0).
rewrite(A * B, C) :- integer(A), integer(B), C is A * B.
rewrite(0 * _, 0).
rewrite(1 * A, A).
rewrite(A * N, N * A) :- integer(N).
rewrite(M * (N * A), K * A) :- integer(M), integer(N), K is M * N.
rewrite(A * A, A ^ 2).
rewrite(0 / _, 0).
rewrite(A ^ 1, A).
rewrite((A ^ M) ^ N, A ^ K) :- K is M * N.
rewrite(-(N), M) :- integer(N), M is -N.
rewrite(-(-(A)), A).

% Determinants, by expansion along the first row

determinant([], 1).
determinant([Row|Rows], Determinant) :- cofactors(Row, 0, Rows, Determinant).

cofactors([], _, _, 0).
cofactors([Entry|Entries], Column, Rows, Entry * Minor - Rest) :-
    maplist(without(Column), Rows, Smaller),
    determinant(Smaller, Minor),
    Next is Column + 1,
    cofactors(Entries, Next, Rows, Rest).

without(0, [_|Entries], Entries) :- !.
without(Column, [Entry|Entries], [Entry|Kept]) :- Before is Column - 1, without(Before, Entries, Kept).

% A polynomial is an ordered list of Monomial-Coefficient, and a monomial an ordered list of Name-Exponent.

polynomial(0, []) :- !.
polynomial(N, [[]-N]) :- integer(N), !.
polynomial(Name, [[Name-1]-1]) :- atom(Name), !.
polynomial(A + B, Sum) :- polynomial(A, P), polynomial(B, Q), append(P, Q, Terms), collect(Terms, Sum).
polynomial(A - B, Difference) :- polynomial(A + -1 * B, Difference).
polynomial(A * B, Product) :- polynomial(A, P), polynomial(B, Q), multiply(P, Q, Product).
polynomial(A ^ N, Power) :- polynomial(A, P), power(N, P, Power).

power(0, _, [[]-1]) :- !.
power(N, P, Power) :- M is N - 1, power(M, P, Lower), multiply(Lower, P, Power).

multiply(P, Q, Product) :-
    findall(Monomial-Coefficient,
            ( member(M-A, P), member(N-B, Q), monomial_product(M, N, Monomial), Coefficient is A * B ),
            Terms),
    collect(Terms, Product).

monomial_product([], N, N) :- !.
monomial_product(M, [], M) :- !.
monomial_product([X-I|M], [Y-J|N], Product) :-
    compare(Order, X, Y),
    (   Order = (<) -> Product = [X-I|Rest], monomial_product(M, [Y-J|N], Rest)
    ;   Order = (>) -> Product = [Y-J|Rest], monomial_product([X-I|M], N, Rest)
    ;   K is I + J, Product = [X-K|Rest], monomial_product(M, N, Rest)
    ).

collect(Terms, Polynomial) :- keysort(Terms, Sorted), combine(Sorted, Polynomial).

combine([], []).
combine([M-A, M-B|Terms], Polynomial) :- !, C is A + B, combine([M-C|Terms], Polynomial).
combine([_-0|Terms], Polynomial) :- !, combine(Terms, Polynomial).
combine([Term|Terms], [Term|Polynomial]) :- combine(Terms, Polynomial).

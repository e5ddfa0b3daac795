% An abstract interpreter for a small imperative language with recursive procedures.
%
% An abstract value is a small integer, or `high` or `low` for every integer beyond the limit. The analysis keeps
% each reachable environment apart, and tabling computes the fixed points of loops and of recursion.
% The result is the number of (procedure, arguments, returned value) triples.

:- op(800, xfx, :=).
:- table summary/3, loop_head/4.

limit(12).

bench :- result(_).

result(Count) :-
    findall(Name-Arguments-Value, analysed(Name, Arguments, Value), Triples),
    length(Triples, Count).

analysed(Name, Arguments, Value) :-
    procedure(Name, Parameters, _, _),
    maplist(any_value, Parameters, Arguments),
    summary(Name, Arguments, Value).

any_value(_, Value) :- abstract_value(Value).

% Statements

summary(Name, Arguments, Value) :-
    procedure(Name, Parameters, Locals, Body),
    maplist(binding, Parameters, Arguments, Passed),
    maplist(zeroed, [result|Locals], Fresh),
    append(Passed, Fresh, Entry),
    execute(Body, Entry, Exit),
    lookup(result, Exit, Value).

binding(Name, Value, Name-Value).
zeroed(Name, Name-0).

execute([], Env, Env).
execute([Statement|Rest], Env0, Env) :-
    statement(Statement, Env0, Env1),
    execute(Rest, Env1, Env).

statement(Name := Expression, Env0, Env) :-
    value(Expression, Env0, Value),
    update(Name, Value, Env0, Env).
statement(if(Test, Then, Else), Env0, Env) :-
    test(Test, Env0, Outcome),
    (   Outcome == true
    ->  execute(Then, Env0, Env)
    ;   execute(Else, Env0, Env)
    ).
statement(while(Test, Body), Env0, Env) :-
    loop_head(Test, Body, Env0, Env),
    test(Test, Env, false).

% The environments in which a loop's test is evaluated.
loop_head(_, _, Env, Env).
loop_head(Test, Body, Env0, Env) :-
    loop_head(Test, Body, Env0, Env1),
    test(Test, Env1, true),
    execute(Body, Env1, Env).

lookup(Name, [Key-Stored|Env], Value) :-
    (   Name == Key
    ->  Value = Stored
    ;   lookup(Name, Env, Value)
    ).

update(Name, Value, [Name-_|Env], [Name-Value|Env]) :- !.
update(Name, Value, [Binding|Env0], [Binding|Env]) :- update(Name, Value, Env0, Env).

% Expressions

value(Number, _, Value) :- integer(Number), !, abstraction(Number, Value).
value(Name, Env, Value) :- atom(Name), !, lookup(Name, Env, Value).
value(A + B, Env, Value) :- value(A, Env, X), value(B, Env, Y), sum(X, Y, Value).
value(A - B, Env, Value) :- value(A, Env, X), value(B, Env, Y), negation(Y, Z), sum(X, Z, Value).
value(A * B, Env, Value) :- value(A, Env, X), value(B, Env, Y), product(X, Y, Value).
value(invoke(Name, Expressions), Env, Value) :-
    values(Expressions, Env, Arguments),
    summary(Name, Arguments, Value).

values([], _, []).
values([Expression|Expressions], Env, [Value|Values]) :-
    value(Expression, Env, Value),
    values(Expressions, Env, Values).

test(A < B, Env, Outcome) :- ordering(A, B, Env, Order), outcome(Order, <, Outcome).
test(A > B, Env, Outcome) :- ordering(A, B, Env, Order), outcome(Order, >, Outcome).
test(A = B, Env, Outcome) :- ordering(A, B, Env, Order), outcome(Order, =, Outcome).

outcome(Order, Wanted, Outcome) :- ( Order == Wanted -> Outcome = true ; Outcome = false ).

ordering(A, B, Env, Order) :- value(A, Env, X), value(B, Env, Y), order(X, Y, Order).

% The domain

abstract_value(low).
abstract_value(N) :- limit(Limit), Least is -Limit, between(Least, Limit, N).
abstract_value(high).

abstraction(N, Value) :-
    limit(Limit),
    (   N > Limit -> Value = high
    ;   N < -Limit -> Value = low
    ;   Value = N
    ).

% The member of an abstract value that lies nearest to zero.
nearest(high, N) :- !, limit(Limit), N is Limit + 1.
nearest(low, N) :- !, limit(Limit), N is -Limit - 1.
nearest(N, N).

negation(high, low) :- !.
negation(low, high) :- !.
negation(N, M) :- M is -N.

sum(X, Y, Value) :- integer(X), integer(Y), !, N is X + Y, abstraction(N, Value).
sum(X, Y, Value) :- integer(X), !, sum(Y, X, Value).
sum(high, low, Value) :- !, abstract_value(Value).
sum(high, Y, Value) :- !, nearest(high, A), nearest(Y, B), Least is A + B, at_least(Least, Value).
sum(low, Y, Value) :- negation(Y, Z), sum(high, Z, Opposite), negation(Opposite, Value).

at_least(Least, Value) :- limit(Limit), between(Least, Limit, Value).
at_least(_, high).

product(X, Y, Value) :- nearest(X, A), nearest(Y, B), N is A * B, abstraction(N, Value).

order(X, X, Order) :- atom(X), !, member(Order, [<, =, >]).
order(X, Y, Order) :- nearest(X, A), nearest(Y, B), compare(Order, A, B).

% The program under analysis: procedure(Name, Parameters, Locals, Body)

procedure(absolute, [n], [], [if(n < 0, [result := 0 - n], [result := n])]).
procedure(remainder, [a, b], [], [
    result := invoke(absolute, [a]),
    if(b > 0, [while(result > b - 1, [result := result - b])], [])
]).
procedure(quotient, [a, b], [], [
    if(b > 0, [while(a > b - 1, [a := a - b, result := result + 1])], [])
]).
procedure(gcd, [a, b], [], [
    if(b = 0, [result := a], [result := invoke(gcd, [invoke(absolute, [b]), invoke(remainder, [a, b])])])
]).
procedure(fibonacci, [n], [next, saved], [
    next := 1,
    while(n > 0, [saved := next, next := next + result, result := saved, n := n - 1])
]).
procedure(ackermann, [m, n], [], [
    if(m < 1, [result := n + 1], [
        if(n < 1,
           [result := invoke(ackermann, [m - 1, 1])],
           [result := invoke(ackermann, [m - 1, invoke(ackermann, [m, n - 1])])])
    ])
]).
procedure(power, [base, n], [], [
    result := 1,
    while(n > 0, [
        if(invoke(remainder, [n, 2]) = 1, [result := result * base], []),
        base := base * base,
        n := invoke(quotient, [n, 2])
    ])
]).
procedure(collatz, [n], [], [
    while(n > 1, [
        if(invoke(remainder, [n, 2]) = 0, [n := invoke(quotient, [n, 2])], [n := 3 * n + 1]),
        result := result + 1
    ])
]).
procedure(coprimes, [from, to], [other], [
    while(from < to, [
        other := from,
        while(other < to, [
            if(invoke(gcd, [from, other]) = 1, [result := result + 1], []),
            other := other + 1
        ]),
        from := from + 1
    ])
]).
procedure(takeuchi, [x, y, z], [], [
    if(y < x,
       [result := invoke(takeuchi, [invoke(takeuchi, [x - 1, y, z]), invoke(takeuchi, [y - 1, z, x]), z])],
       [result := y])
]).

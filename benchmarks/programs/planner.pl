% A STRIPS planner: A* search over states that are ordered sets of facts. No tabling.
%
% The frontier is a skew heap and the visited states are an AVL tree. The problems come from two domains, stacking
% blocks and delivering parcels. The result is the total length of the shortest plans.

bench :- result(_).

result(Total) :-
    findall(Length, (problem(Domain, Start, Goal), plan(Domain, Start, Goal, Plan), length(Plan, Length)), Lengths),
    sum_list(Lengths, Total).

plan(Domain, StartFacts, GoalFacts, Plan) :-
    sort(StartFacts, Start),
    sort(GoalFacts, Goal),
    empty_assoc(Visited),
    push(0, node(Start, 0, []), empty, Frontier),
    search(Frontier, Visited, Domain, Goal, Reversed),
    reverse(Reversed, Plan),
    valid(Plan, Domain, Start, Goal).

search(Frontier0, Visited0, Domain, Goal, Plan) :-
    pop(Frontier0, node(State, Cost, Steps), Frontier1),
    (   ord_subset(Goal, State)
    ->  Plan = Steps
    ;   get_assoc(State, Visited0, _)
    ->  search(Frontier1, Visited0, Domain, Goal, Plan)
    ;   put_assoc(State, Visited0, Cost, Visited),
        findall(Action-Next, successor(Domain, State, Action, Next), Successors),
        NextCost is Cost + 1,
        foldl(enqueue(Goal, NextCost, Steps), Successors, Frontier1, Frontier),
        search(Frontier, Visited, Domain, Goal, Plan)
    ).

% No action achieves two goal facts, so counting those that are missing never overestimates.
enqueue(Goal, Cost, Steps, Action-State, Frontier0, Frontier) :-
    ord_subtract(Goal, State, Missing),
    length(Missing, Estimate),
    Priority is Cost + Estimate,
    push(Priority, node(State, Cost, [Action|Steps]), Frontier0, Frontier).

successor(Domain, State, Action, Next) :-
    action(Domain, Action, Conditions, Added, Deleted),
    satisfied(Conditions, State),
    sort(Added, AddSet),
    sort(Deleted, DeleteSet),
    ord_subtract(State, DeleteSet, Kept),
    ord_union(Kept, AddSet, Next).

satisfied([], _).
satisfied([Condition|Conditions], State) :-
    (   Condition = {Goal}
    ->  call(Goal)
    ;   member(Condition, State)
    ),
    satisfied(Conditions, State).

valid([], _, State, Goal) :- ord_subset(Goal, State).
valid([Action|Plan], Domain, State, Goal) :-
    once(successor(Domain, State, Action, Next)),
    valid(Plan, Domain, Next, Goal).

% A skew heap

push(Priority, Value, Heap0, Heap) :- meld(heap(Priority, Value, empty, empty), Heap0, Heap).

pop(heap(_, Value, Left, Right), Value, Heap) :- meld(Left, Right, Heap).

meld(empty, Heap, Heap) :- !.
meld(Heap, empty, Heap) :- !.
meld(A, B, Heap) :-
    A = heap(P, ValueA, LeftA, RightA),
    B = heap(Q, ValueB, LeftB, RightB),
    (   P =< Q
    ->  Heap = heap(P, ValueA, Melded, LeftA),
        meld(RightA, B, Melded)
    ;   Heap = heap(Q, ValueB, Melded, LeftB),
        meld(RightB, A, Melded)
    ).

% The domains: action(Domain, Action, Conditions, Added, Deleted)

action(blocks, pick_up(X), [hand_empty, clear(X), on_table(X)], [holding(X)], [hand_empty, clear(X), on_table(X)]).
action(blocks, put_down(X), [holding(X)], [hand_empty, clear(X), on_table(X)], [holding(X)]).
action(blocks, unstack(X, Y), [hand_empty, clear(X), on(X, Y)], [holding(X), clear(Y)], [hand_empty, clear(X), on(X, Y)]).
action(blocks, stack(X, Y), [holding(X), clear(Y)], [hand_empty, clear(X), on(X, Y)], [holding(X), clear(Y)]).
action(parcels, drive(Van, From, To), [van(Van, From), {connected(From, To)}], [van(Van, To)], [van(Van, From)]).
action(parcels, load(Parcel, Van), [van(Van, Town), at(Parcel, Town)], [in(Parcel, Van)], [at(Parcel, Town)]).
action(parcels, unload(Parcel, Van), [in(Parcel, Van), van(Van, Town)], [at(Parcel, Town)], [in(Parcel, Van)]).

connected(A, B) :- road(A, B).
connected(A, B) :- road(B, A).

road(north, centre).
road(south, centre).
road(east, centre).
road(east, port).
road(south, port).

problem(blocks, [hand_empty|Start], Goal) :-
    member(From-To, [ [[a, b, c], [d, e, f], [g]] - [[c, f, a, g], [e, b, d]],
                      [[a, b], [c, d], [e, f]] - [[f, c, a], [d, e, b]],
                      [[a, b, c], [d, e, f]] - [[b, d, f, a, c, e]],
                      [[a, b, c, d, e, f]] - [[b, d, f, a, c, e]] ]),
    towers(From, Start),
    towers(To, Facts),
    include(is_on, Facts, Goal).
problem(parcels,
        [van(red, north), van(blue, port), at(p1, north), at(p2, east), at(p3, south)],
        [at(p1, port), at(p2, north), at(p3, east)]).

is_on(on(_, _)).

towers([], []).
towers([[Top|Below]|Towers], [clear(Top)|Facts]) :-
    tower(Below, Top, Facts, Rest),
    towers(Towers, Rest).

tower([], Block, [on_table(Block)|Facts], Facts).
tower([Under|Below], Block, [on(Block, Under)|Facts], Rest) :- tower(Below, Under, Facts, Rest).

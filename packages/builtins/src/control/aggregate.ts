import { Known, payloadOf, smallInteger, unify, type Cell } from '@tabulog/terms';
import { barrierCell, type Label } from '@tabulog/wam';
import { Evaluator } from '../arithmetic/evaluator.js';
import type { Context } from '../context.js';
import type { LibrarySource } from '../library.js';
import { outcome } from './candidates.js';

/** The choice point that ends a running total. */
const enum Total {
  BuiltinId,
  Functor,
  /** `[]` until there is one. */
  Value,
  Result,
  Size,
}

/** The frame that takes each solution. */
const enum Take {
  Barrier,
  Expression,
  Size,
}

/** The templates that need all the solutions at once. */
const AGGREGATE: LibrarySource = {
  name: 'aggregate',
  exports: '$aggregate_all/3:1',
  text: String.raw`
'$aggregate_all'(Template, Goal, Result) :-
    '$aggregate_check'(Template),
    findall(Template, Goal, Instances),
    '$aggregate'(Template, Instances, Result).

'$aggregate_check'(Template) :-
    must_be(callable, Template),
    (   '$aggregate_operation'(Template) -> true
    ;   Template =.. [_, First|Others], \+ (member(Part, [First|Others]), \+ '$aggregate_operation'(Part)) -> true
    ;   domain_error(aggregate_template, Template)
    ).

'$aggregate_operation'(Template) :-
    must_be(nonvar, Template),
    memberchk(Template, [count, sum(_), max(_), min(_), max(_, _), min(_, _), bag(_), set(_)]).

'$aggregate'(count, All, Count) :- !, length(All, Count).
'$aggregate'(sum(_), All, Sum) :- !, aggregate_all(sum(X), member(sum(X), All), Sum).
'$aggregate'(max(_), All, Max) :- !, aggregate_all(max(X), member(max(X), All), Max).
'$aggregate'(min(_), All, Min) :- !, aggregate_all(min(X), member(min(X), All), Min).
'$aggregate'(bag(_), All, Bag) :- !, maplist(arg(1), All, Bag).
'$aggregate'(set(_), All, Set) :- !, maplist(arg(1), All, Bag), sort(Bag, Set).
'$aggregate'(max(_, _), All, Max) :- !, All = [max(X, W)|Rest], V is X, '$aggregate_best'(Rest, max(V, W), Max).
'$aggregate'(min(_, _), All, Min) :- !, All = [min(X, W)|Rest], V is X, '$aggregate_best'(Rest, min(V, W), Min).
'$aggregate'(Template, All, Result) :-
    functor(Template, Name, Arity),
    functor(Result, Name, Arity),
    numlist(1, Arity, Columns),
    maplist('$aggregate_column'(Template, All, Result), Columns).

'$aggregate_column'(Template, All, Result, Column) :-
    arg(Column, Template, Operation),
    maplist(arg(Column), All, Instances),
    '$aggregate'(Operation, Instances, Value),
    arg(Column, Result, Value).

'$aggregate_best'([], Best, Best).
'$aggregate_best'([Next|Rest], Best0, Best) :-
    (   '$aggregate_beats'(Next, Best0, Best1) -> true ; Best1 = Best0 ),
    '$aggregate_best'(Rest, Best1, Best).

'$aggregate_beats'(max(X, W), max(Max, _), max(V, W)) :- V is X, V > Max.
'$aggregate_beats'(min(X, W), min(Min, _), min(V, W)) :- V is X, V < Min.
`,
};

/** `aggregate_all/3`. Counts, sums and extremes are kept in a choice point, so they take constant memory. */
export function defineAggregate(context: Context): void {
  const { machine, library } = context;
  const { database, heap, args, labels, symbols } = machine;
  const evaluator = context.service(Evaluator);
  library.add(AGGREGATE);

  const take = labels.define(
    () => {
      const slots = machine.popFrame();
      const choice = payloadOf(heap.cells[slots + Take.Barrier]);
      const expression = heap.deref(heap.cells[slots + Take.Expression]);
      const total = machine.slot(choice, Total.Value);
      const functor = machine.slot(choice, Total.Functor);
      machine.builtinId = machine.slot(choice, Total.BuiltinId);
      const next = total === Known.Nil ? evaluator.value(expression) : evaluator.combine(functor, total, expression);
      machine.setSlot(choice, Total.Value, next);
      return machine.fail();
    },
    { frameSlots: Take.Size },
  );

  const finish = labels.define(
    () => {
      const choice = machine.restore();
      const total = machine.slot(choice, Total.Value);
      machine.popChoice();
      return outcome(machine, total !== Known.Nil && unify(heap, machine.slot(choice, Total.Result), total));
    },
    { rawSlots: Total.Value },
  );

  const fold = (operation: string, initial: Cell, expression: Cell): Label => {
    const functor = symbols.functor(operation, 2);
    const choice = machine.pushChoice(finish, Total.Size);
    machine.setSlot(choice, Total.BuiltinId, machine.builtinId);
    machine.setSlot(choice, Total.Functor, functor);
    machine.setSlot(choice, Total.Value, initial);
    machine.setSlot(choice, Total.Result, args[2]);
    const slots = machine.pushFrame(take, Take.Size);
    heap.cells[slots + Take.Barrier] = barrierCell(choice);
    heap.cells[slots + Take.Expression] = expression;
    return machine.call(args[1]);
  };

  const aggregateAll = (): Label => {
    const template = heap.deref(args[0]);
    const isUnary = (name: string): boolean => heap.hasFunctor(template, symbols.functor(name, 1));
    if (template === symbols.atom('count')) return fold('+', smallInteger(0), smallInteger(1));
    if (isUnary('sum')) return fold('+', smallInteger(0), heap.argument(template, 0));
    if (isUnary('max')) return fold('max', Known.Nil, heap.argument(template, 0));
    if (isUnary('min')) return fold('min', Known.Nil, heap.argument(template, 0));
    return machine.call(heap.compound(symbols.functor('$aggregate_all', 3), args.subarray(0, 3)));
  };
  database.defineControl('aggregate_all', 3, aggregateAll, { goalArguments: [1] });
}

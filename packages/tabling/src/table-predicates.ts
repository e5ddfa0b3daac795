import {
  Compound,
  Known,
  Variable,
  compound,
  decodeTerm,
  encodeTerm,
  existenceError,
  instantiationError,
  isRef,
  typeError,
  unify,
  type Cell,
  type Term,
} from '@tabulog/terms';
import type { Solution } from '@tabulog/wam';
import { returnTemplate, type ListedAnswer } from './answers.js';
import { CallPatterns } from './call-patterns.js';
import { SubgoalFlag, type Subgoal, type TabledPredicate } from './subgoals.js';
import type { Tabling } from './tabling.js';

const TAKES_GOAL = { goalArguments: [0] };
/** A handle names its table by the call, so that it cannot come to mean another table after an abolish. */
const HANDLE = '$table';

/** Finds the tables that the arguments of the built-ins speak of. */
class TableFinder {
  /** The goal last given to `ofGoal`, without its module. */
  goal: Cell = Known.Nil;
  private readonly patterns: CallPatterns;

  constructor(private readonly tabling: Tabling) {
    this.patterns = new CallPatterns(tabling);
  }

  ofGoal(term: Cell): TabledPredicate | undefined {
    const { database } = this.tabling.machine;
    this.goal = database.unqualify(term, database.user);
    return this.tabling.declarations.ofGoal(this.goal, database.qualifier);
  }

  /** From `Name/Arity`, `Name//Arity` or a head. */
  ofSpecification(term: Cell): TabledPredicate {
    const { database, heap, symbols, resolution } = this.tabling.machine;
    const specification = database.unqualify(term, database.user);
    const module = database.qualifier;
    let functor = resolution.functorOfHead(specification);
    const plain = decodeTerm(heap, specification);
    if (plain instanceof Compound && ['/', '//'].includes(plain.name) && plain.args.length === 2) {
      const [name, arity] = plain.args;
      if (isRef(heap.argument(specification, 0)) || isRef(heap.argument(specification, 1))) throw instantiationError();
      if (typeof name !== 'string' || typeof arity !== 'number' || !Number.isInteger(arity) || arity < 0) {
        throw typeError('predicate_indicator', plain);
      }
      functor = symbols.functor(name, plain.name === '//' ? arity + 2 : arity);
    }
    const tabled = this.tabling.declarations.tabled.get(database.resolve(module, functor)?.id ?? -1);
    if (!tabled) throw existenceError('tabled_procedure', plain);
    return tabled;
  }

  /** The subgoal that is a variant of the goal, if any. */
  variant(term: Cell): Subgoal[] {
    const tabled = this.ofGoal(term);
    const subgoal = tabled ? this.tabling.calls.find(tabled, this.goal) : 0;
    return subgoal === 0 ? [] : [subgoal];
  }

  /** The subgoals that unify with the goal. A variable stands for the tables of every predicate. */
  unifying(term: Cell): Subgoal[] {
    const { machine, declarations } = this.tabling;
    const { database } = machine;
    this.goal = database.unqualify(term, database.user);
    const predicates = isRef(this.goal) ? [...declarations.tabled.values()] : [this.ofGoal(term) ?? []].flat();
    return predicates.flatMap((tabled) => this.patterns.unifying(tabled, this.goal));
  }
}

/** Defines the predicates that abolish tables. */
function defineAbolishing({ machine, reclamation, subgoals, declarations }: Tabling, finder: TableFinder): void {
  const define = (name: string, action: (argument: Cell) => void): void => {
    const builtin = (argument: Cell): boolean => {
      action(argument);
      return true;
    };
    machine.database.defineBuiltin(name, 1, builtin, TAKES_GOAL);
  };
  for (const name of ['abolish_all_tables', 'abolish_private_tables', 'abolish_table_info']) {
    machine.database.defineBuiltin(name, 0, () => {
      reclamation.abolishAll();
      return true;
    });
  }
  define('abolish_module_tables', (qualified) => {
    const name = decodeTerm(machine.heap, machine.database.unqualify(qualified, machine.database.user));
    if (typeof name !== 'string') throw name instanceof Variable ? instantiationError() : typeError('atom', name);
    const tables = [...declarations.tabled.values()].filter(
      ({ predicate }) => predicate.module.name === (name === 'usermod' ? 'user' : name),
    );
    reclamation.abolish(tables.flatMap((tabled) => subgoals.of(tabled)));
  });
  define('abolish_table_pred', (specification) => {
    reclamation.abolish(subgoals.of(finder.ofSpecification(specification)));
  });
  for (const name of ['abolish_table_subgoal', 'abolish_table_subgoals', 'abolish_table_call']) {
    define(name, (goal) => {
      if (!finder.ofGoal(goal)) throw existenceError('tabled_procedure', decodeTerm(machine.heap, finder.goal));
      reclamation.abolish(finder.unifying(goal));
    });
  }
  define('untable', (specification) => {
    declarations.undeclare(finder.ofSpecification(specification).predicate);
  });
}

/** Defines the predicates that look into tables. They see the answers that exist when they are called. */
function defineInspecting(tabling: Tabling, finder: TableFinder): void {
  const { machine, calls, answers, subgoals, conditions } = tabling;
  const { heap, database, symbols } = machine;

  const handleOf = (subgoal: Subgoal): Term =>
    compound(HANDLE, compound(':', tabling.predicateOf(subgoal).module.name, tabling.goalTerm(subgoal)));

  /** Unifies the goal, with whatever module it has, with a plain term. */
  const like = (term: Cell, goal: Term): Term =>
    heap.hasFunctor(term, Known.Colon) ? compound(':', decodeTerm(heap, heap.argument(term, 0)), goal) : goal;
  const defineRelation = (name: string, arity: number, solve: (...args: Cell[]) => Solution[]): void => {
    database.defineRelation(name, arity, solve, TAKES_GOAL);
  };

  const getCall = (goal: Cell, handle: Cell, template: Cell): boolean =>
    finder
      .variant(goal)
      .some(
        (subgoal) =>
          unify(heap, template, returnTemplate(heap, goal)) && unify(heap, handle, encodeTerm(heap, handleOf(subgoal))),
      );
  database.defineBuiltin('get_call', 3, getCall, TAKES_GOAL);

  defineRelation('get_calls', 3, (term) =>
    finder.unifying(term).map((subgoal) => {
      const goal = calls.goal(subgoal);
      const [goalTerm, template] = decodeTerm(heap, heap.list([goal, returnTemplate(heap, goal)])) as Term[];
      return [like(term, goalTerm), handleOf(subgoal), template];
    }),
  );
  defineRelation('current_table', 2, (term) => {
    const isOpen = isRef(database.unqualify(term, database.user));
    const found = isOpen ? finder.unifying(term) : finder.variant(term);
    return found.map((subgoal) => [isOpen ? like(term, tabling.goalTerm(subgoal)) : undefined, handleOf(subgoal)]);
  });
  defineRelation('get_calls_for_table', 2, (specification) =>
    subgoals.of(finder.ofSpecification(specification)).map((subgoal) => [undefined, tabling.goalTerm(subgoal)]),
  );
  const answersOf = (handle: Cell): ListedAnswer[] => {
    if (isRef(handle)) throw instantiationError();
    if (!heap.hasFunctor(handle, symbols.functor(HANDLE, 1))) throw typeError('table_handle', decodeTerm(heap, handle));
    return finder.variant(heap.argument(handle, 0)).flatMap((subgoal) => answers.list(subgoal));
  };
  database.defineRelation('get_returns', 2, (handle) => answersOf(handle).map(({ template }) => [undefined, template]));
  database.defineRelation('get_returns_and_tvs', 3, (handle) =>
    answersOf(handle).map(({ template, isConditional }) => [undefined, template, isConditional ? 'u' : 't']),
  );
  defineRelation('table_state', 2, (goal) => {
    const subgoal = finder.variant(goal).at(0);
    if (subgoal === undefined) return [[undefined, finder.ofGoal(goal) ? 'no_entry' : 'undef']];
    return [[undefined, subgoals.is(subgoal, SubgoalFlag.Complete) ? 'complete' : 'incomplete']];
  });
  defineRelation('get_returns_for_call', 2, (term) =>
    finder
      .variant(term)
      .flatMap((subgoal) => answers.list(subgoal))
      .map(({ goal }) => [undefined, goal]),
  );
  defineRelation('get_residual', 2, (term) =>
    finder.unifying(term).flatMap((subgoal) =>
      answers.list(subgoal).flatMap(({ entry, goal }) => {
        const clauses = conditions.residual(subgoal, entry);
        return (clauses.length > 0 ? clauses : [{ head: goal, body: [] }]).map(({ head, body }) => [
          like(term, head),
          body,
        ]);
      }),
    ),
  );
}

export function defineTablePredicates(tabling: Tabling): void {
  const finder = new TableFinder(tabling);
  defineAbolishing(tabling, finder);
  defineInspecting(tabling, finder);
}

import {
  Known,
  decodeTerm,
  instantiationError,
  isGround,
  payloadOf,
  permissionError,
  smallInteger,
  unify,
  type Cell,
} from '@tabulog/terms';
import type { Label } from '@tabulog/wam';
import { END_OF_ANSWERS, SubgoalFlag, type Subgoal } from './subgoals.js';
import type { Tabling } from './tabling.js';
import { Truth } from './well-founded.js';

const enum Negate {
  Subgoal,
  Goal,
  Size,
}

/**
 * Defines tabled negation. A negative literal is resolved at once if its subgoal is complete, or can be completed.
 * Otherwise it is delayed, and settled when its component completes.
 */
export function defineNegation(tabling: Tabling): void {
  const { machine, subgoals, conditions, delays, calls } = tabling;
  const { heap, args, database, labels, symbols } = machine;
  const tnot = symbols.functor('tnot', 1);
  const takesGoal = { goalArguments: [0] };

  function resolve(subgoal: Subgoal, goal: Cell): Label {
    const answer = subgoals.firstAnswer(subgoal);
    if (answer !== END_OF_ANSWERS && conditions.truth(subgoal, answer) === Truth.True) return machine.fail();
    if (answer !== END_OF_ANSWERS || !subgoals.is(subgoal, SubgoalFlag.Complete)) {
      delays.add(subgoal, 0, heap.compound(tnot, [goal]));
    }
    return machine.proceed();
  }

  const afterDemand = (existential: boolean): Label =>
    labels.define(
      () => {
        const slots = machine.popFrame();
        const subgoal = payloadOf(heap.cells[slots + Negate.Subgoal]);
        const next = resolve(subgoal, heap.cells[slots + Negate.Goal]);
        // Its one answer has cut the evaluation short, and nobody else has seen the table.
        const isDisposable = existential && subgoals.position(subgoal) === 0 && subgoals.lastAnswer(subgoal) !== 0;
        if (isDisposable && !subgoals.is(subgoal, SubgoalFlag.Conditional | SubgoalFlag.Retired))
          tabling.reclamation.drop(subgoal);
        return next;
      },
      { frameSlots: Negate.Size },
    );
  const [keepingTable, droppingTable] = [afterDemand(false), afterDemand(true)];

  function negate(existential: boolean): Label {
    const goal = database.unqualify(args[0], database.user);
    const tabled = tabling.declarations.ofGoal(goal, database.qualifier);
    if (!tabled || tabled.modes) {
      const advice = tabled ? 'it has answer modes' : 'declare it with table/1, or use \\+ or not_exists/1';
      throw permissionError(
        'tnot',
        tabled ? 'moded_procedure' : 'non_tabled_procedure',
        decodeTerm(heap, goal),
        advice,
      );
    }
    if (!isGround(heap, goal)) throw instantiationError('the goal of tabled negation must be ground; see not_exists/1');
    for (let index = 0; index < tabled.predicate.arity; index++) args[index] = heap.argument(goal, index);
    const subgoal = calls.lookUp(tabled);
    if (tabling.listener) tabling.trace('call', subgoal);
    if (subgoals.is(subgoal, SubgoalFlag.Complete)) return resolve(subgoal, goal);
    const slots = machine.pushFrame(
      existential && subgoals.position(subgoal) === 0 ? droppingTable : keepingTable,
      Negate.Size,
    );
    heap.cells[slots + Negate.Subgoal] = smallInteger(subgoal);
    heap.cells[slots + Negate.Goal] = goal;
    return tabling.scheduler.demand(subgoal, calls.factor);
  }

  database.defineControl('tnot', 1, () => negate(false), takesGoal);
  database.defineControl('e_tnot', 1, () => negate(true), takesGoal);

  database.defineBuiltin('undefined', 0, () => {
    delays.add(0, 0, symbols.atom('undefined'));
    return true;
  });

  const defineDelayReport = (name: string, describe: (goals: readonly Cell[]) => Cell): void => {
    const report = labels.define(
      () => {
        const slots = machine.popFrame();
        const [outer, result] = heap.cells.slice(slots, slots + 2);
        const literals = delays.literals();
        delays.restoreUnder(outer);
        return unify(heap, result, describe(literals.map(({ goal }) => goal))) ? machine.proceed() : machine.fail();
      },
      { frameSlots: 2 },
    );
    const step = (): Label => {
      const slots = machine.pushFrame(report, 2);
      heap.cells.set([delays.list, args[1]], slots);
      delays.list = Known.Nil;
      return machine.call(args[0]);
    };
    database.defineControl(name, 2, step, takesGoal);
  };
  defineDelayReport('call_tv', (goals) => (goals.length === 0 ? Known.True : symbols.atom('undefined')));
  defineDelayReport('call_delays', (goals) =>
    goals.length === 0 ? Known.True : goals.reduceRight((rest, goal) => heap.compound(Known.Comma, [goal, rest])),
  );
}

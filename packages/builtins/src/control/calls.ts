import { Known, Tag, isCompound, isRef, payloadOf, smallInteger, tagOf, unify, type Cell } from '@tabulog/terms';
import { barrierCell, type Label, type Machine } from '@tabulog/wam';
import { expectCallable, expectInteger, expectList } from '../arguments.js';
import { atLeast } from '../arithmetic/integer-functions.js';
import { argumentsOf } from '../terms/lists.js';
import { outcome } from './candidates.js';

/** The frame that each solution of `call_nth/2` passes through. Its choice point holds the count so far. */
const enum Nth {
  Barrier,
  Wanted,
  Size,
}

/** The compiler inlines most of these. The definitions serve goals that are built at run time. */
function defineConditionals(machine: Machine): void {
  const { database, heap, args, symbols, metaCall } = machine;
  const { bodies } = metaCall;
  const failure = symbols.pin(symbols.atom('fail'));
  const branch = (condition: Cell, then: Cell, otherwise: Cell): Cell =>
    heap.compound(bodies.or, [heap.compound(bodies.ifThen, [condition, then]), otherwise]);
  const opaque = (goal: Cell): Cell => heap.compound(bodies.call, [goal]);
  const run = (body: Cell): Label => metaCall.interpret(body, database.user, Known.Nil);
  const takesGoal = { goalArguments: [0] };

  const commit = machine.labels.define(
    () => {
      machine.cut(payloadOf(heap.cells[machine.popFrame()]));
      return machine.proceed();
    },
    { frameSlots: 1 },
  );
  const once = (barrier: number): Label => {
    const slots = machine.pushFrame(commit, 1);
    heap.cells[slots] = barrierCell(barrier);
    return machine.call(args[0]);
  };
  const carryOn = machine.labels.define(() => {
    machine.restore();
    machine.popChoice();
    return machine.proceed();
  });
  const ignore = (): Label => once(machine.previousChoice(machine.pushChoice(carryOn, 0)));
  database.defineControl('once', 1, () => once(machine.choices.top), { ...takesGoal, locked: true });
  database.defineControl('ignore', 1, ignore, takesGoal);
  database.defineControl('not', 1, () => run(branch(opaque(args[0]), failure, Known.True)), takesGoal);
  const forall = (): Label => {
    const counterexample = heap.compound(Known.Comma, [opaque(args[0]), branch(opaque(args[1]), failure, Known.True)]);
    return run(branch(counterexample, failure, Known.True));
  };
  database.defineControl('forall', 2, forall, { goalArguments: [0, 1] });
}

function defineCallNth(machine: Machine): void {
  const { database, heap, args, labels, symbols } = machine;
  const exhausted = labels.define(() => {
    machine.popChoice();
    return machine.fail();
  });

  const solved = labels.define(
    () => {
      const slots = machine.popFrame();
      const choice = payloadOf(heap.cells[slots + Nth.Barrier]);
      const wanted = heap.cells[slots + Nth.Wanted];
      const count = symbols.integer(Number(symbols.integerValue(machine.slot(choice, 0))) + 1);
      machine.setSlot(choice, 0, count);
      if (count === wanted || choice === machine.choices.top) machine.cut(machine.previousChoice(choice));
      return outcome(machine, unify(heap, wanted, count));
    },
    { frameSlots: Nth.Size },
  );

  const callNth = (): Label => {
    const wanted = heap.deref(args[1]);
    if (!isRef(wanted)) {
      expectInteger(heap, wanted);
      atLeast(1n, BigInt(symbols.integerValue(wanted)));
    }
    const choice = machine.pushChoice(exhausted, 1);
    machine.setSlot(choice, 0, smallInteger(0));
    const slots = machine.pushFrame(solved, Nth.Size);
    heap.cells[slots + Nth.Barrier] = barrierCell(choice);
    heap.cells[slots + Nth.Wanted] = wanted;
    return machine.call(args[0]);
  };
  database.defineControl('call_nth', 2, callNth, { goalArguments: [0] });
}

/** The simple ways to call a goal. */
export function defineCalls(machine: Machine): void {
  const { database, heap, args, labels, symbols, metaCall } = machine;
  defineConditionals(machine);
  defineCallNth(machine);

  database.defineControl('catch_with_backtrace', 3, () => machine.exceptions.enter(args[0], args[1], args[2]), {
    goalArguments: [0, 2],
  });

  const again = labels.define(() => {
    machine.restore();
    machine.fuel--;
    return machine.proceed();
  });
  const repeat = (): Label => {
    machine.pushChoice(again, 0);
    return machine.proceed();
  };
  database.defineControl('repeat', 0, repeat, { locked: true });

  database.defineControl('^', 2, () => machine.call(args[1]), { goalArguments: [1] });

  const apply = (): Label => {
    const closure = expectCallable(heap, database.unqualify(args[0], database.user));
    const all = [...(isCompound(closure) ? argumentsOf(heap, closure) : []), ...expectList(heap, heap.deref(args[1]))];
    const name = tagOf(closure) === Tag.Atom ? closure : symbols.nameOf(heap.functorOf(closure));
    const goal = all.length === 0 ? name : heap.compound(symbols.functorOfAtom(name, all.length), all);
    return metaCall.call(goal, database.qualifier);
  };
  database.defineControl('apply', 2, apply, { goalArguments: [0] });
}

import { Known, PrologError, payloadOf, type Cell } from '@tabulog/terms';
import { Choice, PruneCause, UncatchableError, barrierCell, type Label, type Machine } from '@tabulog/wam';
import { expectCallable } from '../arguments.js';

/**
 * `call_cleanup/2` and `setup_call_cleanup/3`. The cleanup goal waits in a guarded choice point under the goal's own,
 * and runs when that goes: by a last solution, by failure, by a cut or by an exception.
 */
export function defineCleanup(machine: Machine): void {
  const { database, heap, args, labels, symbols, metaCall } = machine;
  const cleanupOf = (choice: number): Cell => machine.slot(choice, 0);
  const [once, ignore] = ['once', 'ignore'].map((name) => symbols.functor(name, 1));
  const wrap = (functor: Cell, goal: Cell): Cell => heap.compound(functor, [goal]);
  const inSystem = (goal: Cell): Label => metaCall.call(goal, database.system);
  /** Calls from `system` would otherwise read the goal there. */
  const qualified = (goal: Cell): Cell => heap.compound(Known.Colon, [database.user.atom, goal]);

  const onPrune = (choice: number, cause: PruneCause): void => {
    const isUnwinding = cause === PruneCause.Exception;
    if (isUnwinding) heap.undo(machine.choices.cells[choice + Choice.TrailTop]);
    try {
      machine.queries.runAside(cleanupOf(choice));
    } catch (error) {
      // The exception that is already on its way takes precedence.
      if (!isUnwinding || !(error instanceof PrologError) || error instanceof UncatchableError) throw error;
    }
  };

  const failed = labels.define(
    () => {
      const cleanup = cleanupOf(machine.restore());
      machine.popGuardedChoice();
      return inSystem(heap.compound(Known.Comma, [wrap(once, cleanup), symbols.atom('fail')]));
    },
    { onPrune },
  );

  const solved = labels.define(
    () => {
      const choice = payloadOf(heap.cells[machine.popFrame()]);
      if (choice !== machine.choices.top) return machine.proceed();
      const cleanup = cleanupOf(choice);
      machine.popGuardedChoice();
      return inSystem(wrap(ignore, cleanup));
    },
    { frameSlots: 1 },
  );

  const checkCleanup = (cleanup: Cell): Cell => expectCallable(heap, database.unqualify(cleanup, database.user));

  const guard = (goal: Cell, cleanup: Cell): Label => {
    const saved = qualified(cleanup);
    const choice = machine.pushGuardedChoice(failed, 1);
    machine.setSlot(choice, 0, saved);
    const slots = machine.pushFrame(solved, 1);
    heap.cells[slots] = barrierCell(choice);
    return machine.call(goal);
  };

  const afterSetup = labels.define(
    () => {
      const slots = machine.popFrame();
      return guard(heap.cells[slots], heap.cells[slots + 1]);
    },
    { frameSlots: 2 },
  );

  const callCleanup = (): Label => {
    checkCleanup(args[1]);
    return guard(args[0], args[1]);
  };
  database.defineControl('call_cleanup', 2, callCleanup, { goalArguments: [0, 1] });

  const setupCallCleanup = (): Label => {
    checkCleanup(args[2]);
    const slots = machine.pushFrame(afterSetup, 2);
    heap.cells[slots] = args[1];
    heap.cells[slots + 1] = args[2];
    return machine.call(wrap(once, args[0]));
  };
  database.defineControl('setup_call_cleanup', 3, setupCallCleanup, { goalArguments: [0, 1, 2] });
}

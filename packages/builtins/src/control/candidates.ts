import type { Label, Machine } from '@tabulog/wam';

const enum Slot {
  BuiltinId,
  Next,
  Last,
  FirstArgument,
}

/** For a step to return: the machine goes on after a success, and backtracks after a failure. */
export function outcome(machine: Machine, succeeded: boolean): Label {
  return succeeded ? machine.proceed() : machine.fail();
}

/**
 * Backtracking for a built-in whose candidate solutions are numbered. `attempt` tries one of them on the argument
 * registers. The built-in's step starts the search with the function returned; the last candidate leaves no choice point.
 */
export function numberedCandidates(
  machine: Machine,
  arity: number,
  attempt: (candidate: number) => boolean,
): (first: number, last: number) => Label {
  const retry = machine.labels.define(
    () => {
      const choice = machine.restore();
      const candidate = machine.slot(choice, Slot.Next);
      machine.fuel--;
      machine.builtinId = machine.slot(choice, Slot.BuiltinId);
      machine.loadArguments(choice, Slot.FirstArgument, arity);
      if (candidate === machine.slot(choice, Slot.Last)) machine.popChoice();
      else machine.setSlot(choice, Slot.Next, candidate + 1);
      return outcome(machine, attempt(candidate));
    },
    { rawSlots: Slot.FirstArgument },
  );
  return (first, last) => {
    if (first > last) return machine.fail();
    const choice = machine.pushChoice(retry, Slot.FirstArgument + arity);
    machine.setSlot(choice, Slot.BuiltinId, machine.builtinId);
    machine.setSlot(choice, Slot.Next, first);
    machine.setSlot(choice, Slot.Last, last);
    machine.saveArguments(choice, Slot.FirstArgument, arity);
    return retry;
  };
}

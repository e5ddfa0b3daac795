import type { Machine } from '../runtime/machine.js';
import { Row } from './clause-rows.js';
import type { ClauseStore } from './clause-store.js';
import { CursorSlot } from './cursor.js';
import type { Predicate } from './predicate.js';

/** Reclaims a predicate's erased rows, except those that an open cursor can still see, and renumbers the cursors. */
export function compactClauses(machine: Machine, predicate: Predicate, store: ClauseStore): void {
  const cursors: number[] = [];
  for (let choice = machine.choices.top; choice > 0; choice = machine.previousChoice(choice)) {
    const { holdsCursor } = machine.labels.traits[machine.alternativeOf(choice)];
    if (holdsCursor && machine.slot(choice, CursorSlot.Predicate) === predicate.id) cursors.push(choice);
  }

  let oldestView = Infinity;
  let newestRow = 0;
  for (const choice of cursors) {
    oldestView = Math.min(oldestView, machine.slot(choice, CursorSlot.Erasures));
    newestRow = Math.max(newestRow, machine.slot(choice, CursorSlot.LastRow));
  }
  const renumbered = store.compact((row) => row <= newestRow && store.erasedAt(row) > oldestView);
  machine.code.renumberClauses(predicate, renumbered);
  if (cursors.length === 0) store.erasures = 0;

  for (const choice of cursors) {
    for (const slot of [CursorSlot.Keyed, CursorSlot.Open]) {
      machine.setSlot(choice, slot, renumbered[machine.slot(choice, slot)]);
    }
    let lastRow = machine.slot(choice, CursorSlot.LastRow);
    while (lastRow > 0 && renumbered[lastRow] === Row.None) lastRow--;
    machine.setSlot(choice, CursorSlot.LastRow, renumbered[lastRow]);
    store.indexes[machine.slot(choice, CursorSlot.Index)].update();
  }
}

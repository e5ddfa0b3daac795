import type { Stacks } from '../runtime/stacks.js';
import type { ClauseIndex } from './clause-index.js';
import { Row } from './clause-rows.js';
import type { ClauseStore } from './clause-store.js';

/** The raw slots in which a choice point keeps a cursor. The arguments of the call follow. */
export const enum CursorSlot {
  Predicate,
  Index,
  Keyed,
  Open,
  LastRow,
  Erasures,
  Size,
}

/**
 * Walks the clauses that may match a call, as they were when the call began: the logical update view.
 * It always stands on a candidate or at the end, so that the last candidate needs no choice point.
 */
export class Cursor {
  /** The next candidate in the chain of the call's key. */
  private keyed = 0;
  /** The next candidate in the open chain. */
  private open = 0;
  private lastRow = 0;
  private erasures = 0;
  private indexId = 0;

  constructor(private readonly args: Int32Array) {}

  get atEnd(): boolean {
    return this.keyed === Row.None && this.open === Row.None;
  }

  /** Starts on the dereferenced arguments in the registers. */
  start(store: ClauseStore): void {
    const index = store.quickIndexFor(this.args);
    index.update();
    this.indexId = index.id;
    this.lastRow = store.lastRow;
    this.erasures = store.erasures;
    this.keyed = this.seek(store, index, index.first(index.hashOfCall(this.args)));
    this.open = store.isGround ? Row.None : this.seek(store, index, index.firstOpen());
  }

  /** The next candidate. There must be one. */
  take(store: ClauseStore): number {
    const { keyed, open } = this;
    const index = store.indexes[this.indexId];
    if (open === Row.None || (keyed !== Row.None && store.rank(keyed) < store.rank(open))) {
      this.keyed = this.seek(store, index, index.next(keyed));
      return keyed;
    }
    this.open = this.seek(store, index, index.next(open));
    return open;
  }

  save(stacks: Stacks, choice: number): void {
    stacks.setSlot(choice, CursorSlot.Index, this.indexId);
    stacks.setSlot(choice, CursorSlot.Keyed, this.keyed);
    stacks.setSlot(choice, CursorSlot.Open, this.open);
    stacks.setSlot(choice, CursorSlot.LastRow, this.lastRow);
    stacks.setSlot(choice, CursorSlot.Erasures, this.erasures);
  }

  load(stacks: Stacks, choice: number): void {
    this.indexId = stacks.slot(choice, CursorSlot.Index);
    this.keyed = stacks.slot(choice, CursorSlot.Keyed);
    this.open = stacks.slot(choice, CursorSlot.Open);
    this.lastRow = stacks.slot(choice, CursorSlot.LastRow);
    this.erasures = stacks.slot(choice, CursorSlot.Erasures);
  }

  private seek(store: ClauseStore, index: ClauseIndex, row: number): number {
    for (; row !== Row.None && row <= this.lastRow; row = index.next(row)) {
      const erasedAt = store.erasedAt(row);
      if (erasedAt !== 0 && erasedAt <= this.erasures) store.waste++;
      else if (store.mayMatch(row, this.args)) return row;
    }
    return Row.None;
  }
}

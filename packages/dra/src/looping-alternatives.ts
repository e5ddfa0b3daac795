import { Arena, type MemoryBudget } from '@tabulog/terms';
import type { CompletionStack } from '@tabulog/tabling';
import { Entry } from './layout.js';

/** One looping alternative of a subgoal. A positive integer. */
export type Alternative = number;

const enum Field {
  Row,
  Next,
  Size,
}

/** For each incomplete subgoal, a ring of the clauses that have led to a call of an incomplete subgoal. */
export class LoopingAlternatives {
  private readonly records: Arena;
  private free: Alternative = 0;

  constructor(
    budget: MemoryBudget,
    private readonly stack: CompletionStack,
  ) {
    this.records = new Arena(budget, { purpose: 'subgoals in evaluation', scratch: true });
    this.records.push(0);
  }

  /** 0 if there is none. */
  first(position: number): Alternative {
    const last = this.stack.get(position, Entry.LastAlternative);
    return last === 0 ? 0 : this.next(last);
  }

  /** After the last comes the first. */
  next(alternative: Alternative): Alternative {
    return this.records.cells[alternative + Field.Next];
  }

  row(alternative: Alternative): number {
    return this.records.cells[alternative + Field.Row];
  }

  /** Clauses are first run in order, so one that is here already is the last. Says whether it was added. */
  add(position: number, row: number): boolean {
    const last = this.stack.get(position, Entry.LastAlternative);
    if (last !== 0 && this.row(last) === row) return false;
    let added = this.free;
    if (added === 0) added = this.records.allocate(Field.Size);
    else this.free = this.next(added);
    const { cells } = this.records;
    cells[added + Field.Row] = row;
    cells[added + Field.Next] = last === 0 ? added : this.next(last);
    if (last !== 0) cells[last + Field.Next] = added;
    this.stack.set(position, Entry.LastAlternative, added);
    return true;
  }

  release(position: number): void {
    const last = this.stack.get(position, Entry.LastAlternative);
    if (last === 0) return;
    const first = this.next(last);
    this.records.cells[last + Field.Next] = this.free;
    this.free = first;
  }
}

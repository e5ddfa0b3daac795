import { Known, decodeTerm, readList, type Cell, type Heap } from '@tabulog/terms';
import type { Entry } from '@tabulog/tries';
import { SubgoalFlag, type Subgoal } from './subgoals.js';
import type { Tabling } from './tabling.js';

/** A literal that has been assumed rather than proved. */
export interface DelayedLiteral {
  /** 0 for `undefined/0`. */
  readonly subgoal: Subgoal;
  /** The conditional answer that was used, or 0 for the negation of the subgoal. */
  readonly answer: Entry;
  /** Whether the subgoal was incomplete. If it was not, the literal is undefined for good. */
  readonly isOpen: boolean;
  /** The literal as a goal. */
  readonly goal: Cell;
}

/** The delay list of the running derivation: a list on the heap, in a register that backtracking restores. */
export class Delays {
  private readonly heap: Heap;
  private readonly register: number;

  constructor(private readonly tabling: Tabling) {
    this.heap = tabling.machine.heap;
    this.register = tabling.machine.reserveGlobal();
  }

  get isEmpty(): boolean {
    return this.heap.cells[this.register] === Known.Nil;
  }

  /** Newest first. */
  get list(): Cell {
    return this.heap.cells[this.register];
  }

  set list(list: Cell) {
    if (list !== this.list) this.heap.assign(this.register, list);
  }

  add(subgoal: Subgoal, answer: Entry, goal: Cell): void {
    const { heap, tabling } = this;
    const { symbols } = heap;
    const isOpen = subgoal !== 0 && !tabling.subgoals.is(subgoal, SubgoalFlag.Complete);
    const fields = [symbols.integer(subgoal), symbols.integer(answer), isOpen ? Known.True : Known.Nil, goal];
    this.list = heap.list([heap.compound(symbols.tuple(fields.length), fields)], this.list);
    if (tabling.listener && isOpen) tabling.trace('delay', subgoal, decodeTerm(heap, goal));
  }

  /** Puts an older delay list back, beneath the literals that have been delayed since it was set aside. */
  restoreUnder(older: Cell): void {
    const elements: Cell[] = [];
    readList(this.heap, this.list, elements);
    this.list = this.heap.list(elements, older);
  }

  /** The literals of the running derivation, oldest first. */
  literals(): DelayedLiteral[] {
    const { heap } = this;
    const elements: Cell[] = [];
    readList(heap, this.list, elements);
    return elements.reverse().map((element) => ({
      subgoal: Number(heap.symbols.integerValue(heap.argument(element, 0))),
      answer: Number(heap.symbols.integerValue(heap.argument(element, 1))),
      isOpen: heap.argument(element, 2) === Known.True,
      goal: heap.argument(element, 3),
    }));
  }
}

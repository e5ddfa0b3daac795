import { Arena } from '@tabulog/terms';
import type { CompletionStack } from '@tabulog/tabling';
import type { Machine } from '@tabulog/wam';
import { Entry, EntryFlag, Generator } from './layout.js';

/** Taken items are squeezed out once there are this many, and more of them than of waiting ones. */
const MIN_TAKEN = 1024;

/**
 * The positions of the subgoals that have work waiting. A leader serves what was added since it was called, first
 * come first served, which lets answers gather so that each resumption takes many.
 */
export class Agenda {
  private readonly items: Arena;

  constructor(
    private readonly machine: Machine,
    private readonly stack: CompletionStack,
  ) {
    this.items = new Arena(machine.budget, { purpose: 'subgoals in evaluation', scratch: true });
  }

  add(position: number): void {
    const flags = this.stack.get(position, Entry.Flags);
    if (flags & EntryFlag.Queued) return;
    this.items.push(position);
    this.stack.set(position, Entry.Flags, flags | EntryFlag.Queued);
  }

  open(generator: number): void {
    this.machine.setSlot(generator, Generator.AgendaStart, this.items.top);
    this.machine.setSlot(generator, Generator.AgendaHead, this.items.top);
  }

  /** The next position from `leader` up, or 0. Older ones are left for their own leaders. */
  take(generator: number, leader: number): number {
    const { machine, items, stack } = this;
    for (;;) {
      const start = machine.slot(generator, Generator.AgendaStart);
      const head = machine.slot(generator, Generator.AgendaHead);
      if (head === items.top) return 0;
      const position = items.cells[head];
      machine.setSlot(generator, Generator.AgendaHead, head + 1);
      if (position < leader) {
        items.cells[start] = position;
        machine.setSlot(generator, Generator.AgendaStart, start + 1);
        continue;
      }
      if (head - start > Math.max(MIN_TAKEN, items.top - head)) this.close(generator);
      stack.set(position, Entry.Flags, stack.get(position, Entry.Flags) & ~EntryFlag.Queued);
      return position;
    }
  }

  /** Removes the items that a generator has taken. */
  close(generator: number): void {
    const { machine, items } = this;
    const start = machine.slot(generator, Generator.AgendaStart);
    const head = machine.slot(generator, Generator.AgendaHead);
    if (head === start) return;
    items.cells.copyWithin(start, head, items.top);
    items.top -= head - start;
    machine.setSlot(generator, Generator.AgendaHead, start);
  }

  /** Removes, from a closed generator's part, the positions that are no longer on the completion stack. */
  purge(generator: number): void {
    const { items } = this;
    let kept = this.machine.slot(generator, Generator.AgendaStart);
    for (let at = kept; at < items.top; at++)
      if (items.cells[at] < this.stack.next) items.cells[kept++] = items.cells[at];
    items.top = kept;
  }
}

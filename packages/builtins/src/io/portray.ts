import { Tag, isCompound, isRef, payloadOf, requireAcyclic, tagOf, type Cell } from '@tabulog/terms';
import type { Context } from '../context.js';
import { Streams } from './streams.js';

/** What a goal writes, if it succeeds. Its bindings are undone. */
export function outputOf(context: Context, goal: Cell): string | undefined {
  const capture = context.service(Streams).beginCapture();
  try {
    return context.machine.queries.runAside(goal) ? capture.sink.text : undefined;
  } finally {
    capture.end();
  }
}

/** A copy of a term with a new variable for each part that `portray/1` writes. `names` gains what it wrote. */
export function portrayParts(context: Context, term: Cell, names: Map<Cell, string>): Cell {
  const { heap, symbols, database } = context.machine;
  const hook = symbols.functor('portray', 1);
  if (!database.user.find(hook)) return term;
  if (isCompound(term)) requireAcyclic(heap, term);
  const root = payloadOf(heap.newVariable());
  const pending = [{ part: term, hole: root, isTail: false }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { part, hole, isTail } = next;
    const text = isRef(part) || isTail ? undefined : outputOf(context, heap.compound(hook, [part]));
    let copy = part;
    if (text !== undefined) {
      copy = heap.newVariable();
      names.set(copy, text);
    } else if (isCompound(part)) {
      const arity = heap.arityOf(part);
      copy = heap.blankCompound(heap.functorOf(part), arity);
      for (let index = arity - 1; index >= 0; index--) {
        const argument = heap.argument(part, index);
        heap.cells[payloadOf(copy) + index] = argument;
        pending.push({
          part: argument,
          hole: payloadOf(copy) + index,
          isTail: tagOf(part) === Tag.List && index === 1,
        });
      }
    }
    heap.cells[hole] = copy;
  }
  return heap.cells[root];
}

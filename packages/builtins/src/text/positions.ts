import { isRef, smallInteger, unify, type Cell } from '@tabulog/terms';
import type { Label, Machine } from '@tabulog/wam';
import { expectNatural } from '../arguments.js';
import { outcome } from '../control/candidates.js';
import { Characters } from './characters.js';
import { anyText, atomicText, type TextReader } from './conversion.js';

/** Indexes a text by character. */
type Indexer = (text: string) => Characters;

/** What a call of `sub_atom/5` has been given. */
interface Search {
  readonly whole: Characters;
  readonly before: number | undefined;
  readonly length: number | undefined;
  readonly after: number | undefined;
  readonly part: string | undefined;
}

interface Span {
  readonly start: number;
  readonly end: number;
}

/** The choice point of `sub_atom/5` holds the next span to give. */
const enum Slot {
  Start,
  End,
  FirstArgument,
}

const SUB_ATOM_ARITY = 5;

/** The first span that fits the search and does not come before `start` to `end`, by start and then by end. */
function nextSpan({ whole, before, length, after, part }: Search, start: number, end: number): Span | undefined {
  const fixedEnd = after === undefined ? undefined : whole.length - after;
  const fixedStart = before ?? (fixedEnd === undefined || length === undefined ? undefined : fixedEnd - length);
  const lastStart = Math.min(fixedStart ?? Infinity, (fixedEnd ?? whole.length) - (length ?? 0));
  for (let from = Math.max(start, fixedStart ?? 0); from <= lastStart; from++) {
    if (part !== undefined && fixedStart === undefined && (from = whole.indexOf(part, from)) < 0) return undefined;
    const leastEnd = from === start ? end : from;
    const to = length === undefined ? (fixedEnd ?? leastEnd) : from + length;
    if (to < leastEnd || to > whole.length || to !== (fixedEnd ?? to)) continue;
    if (part === undefined || whole.slice(from, to) === part) return { start: from, end: to };
  }
  return undefined;
}

function defineSubText(machine: Machine, name: string, read: TextReader, index: Indexer, locked: boolean): void {
  const { database, heap, args, labels } = machine;

  const countAt = (position: number): number | undefined => {
    const cell = heap.deref(args[position]);
    return isRef(cell) ? undefined : expectNatural(heap, cell);
  };

  /** Gives the first span from the one named, and looks ahead so that the last leaves no choice point. */
  const solveFrom = (start: number, end: number): Label => {
    const whole = index(read(heap, heap.deref(args[0])));
    const part = isRef(heap.deref(args[4])) ? undefined : read(heap, heap.deref(args[4]));
    const [before, given, after] = [countAt(1), countAt(2), countAt(3)];
    const length = given ?? (part === undefined ? undefined : new Characters(part).length);
    const search: Search = { whole, before, length, after, part };
    const span = nextSpan(search, start, end);
    if (!span) return machine.fail();
    const next = nextSpan(search, span.start, span.end + 1);
    if (next) {
      const choice = machine.pushChoice(retry, Slot.FirstArgument + SUB_ATOM_ARITY);
      machine.setSlot(choice, Slot.Start, next.start);
      machine.setSlot(choice, Slot.End, next.end);
      machine.saveArguments(choice, Slot.FirstArgument, SUB_ATOM_ARITY);
    }
    return outcome(
      machine,
      unify(heap, args[1], smallInteger(span.start)) &&
        unify(heap, args[2], smallInteger(span.end - span.start)) &&
        unify(heap, args[3], smallInteger(whole.length - span.end)) &&
        (part !== undefined || unify(heap, args[4], heap.symbols.atom(whole.slice(span.start, span.end)))),
    );
  };

  const retry: Label = labels.define(
    () => {
      const choice = machine.restore();
      machine.fuel--;
      machine.loadArguments(choice, Slot.FirstArgument, SUB_ATOM_ARITY);
      machine.popChoice();
      return solveFrom(machine.slot(choice, Slot.Start), machine.slot(choice, Slot.End));
    },
    { rawSlots: Slot.FirstArgument },
  );
  database.defineControl(name, SUB_ATOM_ARITY, () => solveFrom(0, 0), { locked });
}

/** The predicates that count characters. */
export function definePositions(machine: Machine): void {
  const { database, heap } = machine;
  // A loop over the positions of one text must not index it again at each.
  let latest = new Characters('');
  const index: Indexer = (text) => (latest.text === text ? latest : (latest = new Characters(text)));

  const hasLength = (text: string, length: Cell): boolean => {
    if (!isRef(length)) expectNatural(heap, length);
    return unify(heap, length, smallInteger(index(text).length));
  };
  database.defineBuiltin('atom_length', 2, (atom, length) => hasLength(atomicText(heap, atom), length), {
    locked: true,
  });
  database.defineBuiltin('string_length', 2, (text, length) => hasLength(anyText(heap, text), length));

  database.defineBuiltin('string_code', 3, (place, text, code) => {
    const position = expectNatural(heap, place);
    const whole = index(anyText(heap, text));
    if (position < 1 || position > whole.length) return false;
    return unify(heap, code, smallInteger(whole.slice(position - 1, position).codePointAt(0) ?? 0));
  });

  defineSubText(machine, 'sub_atom', atomicText, index, true);
  defineSubText(machine, 'sub_string', anyText, index, false);
}

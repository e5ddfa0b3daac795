import {
  Known,
  domainError,
  instantiationError,
  isCompound,
  isRef,
  readList,
  unify,
  type Cell,
  type Heap,
} from '@tabulog/terms';
import type { Label, Machine } from '@tabulog/wam';
import { mismatch } from '../arguments.js';
import { numberedCandidates, outcome } from '../control/candidates.js';
import { Characters } from './characters.js';
import { anyText, atomicText, joinTexts, unifyText, type TextReader } from './conversion.js';

function defineConcat(machine: Machine, name: string, read: TextReader, locked: boolean): void {
  const { database, heap, args } = machine;
  const textAt = (index: number): string | undefined => {
    const cell = heap.deref(args[index]);
    return isRef(cell) ? undefined : read(heap, cell);
  };
  const give = (index: number, text: string): boolean => unifyText(heap, args[index], text, read);

  const eachSplit = numberedCandidates(machine, 3, (position) => {
    const whole = new Characters(read(heap, heap.deref(args[2])));
    return give(0, whole.slice(0, position)) && give(1, whole.slice(position, whole.length));
  });

  const concat = (): Label => {
    const front = textAt(0);
    const back = textAt(1);
    if (front !== undefined && back !== undefined) return outcome(machine, give(2, joinTexts(heap, [front, back])));
    const whole = textAt(2);
    if (whole === undefined) throw instantiationError();
    if (front !== undefined) return outcome(machine, whole.startsWith(front) && give(1, whole.slice(front.length)));
    if (back === undefined) return eachSplit(0, new Characters(whole).length);
    return outcome(machine, whole.endsWith(back) && give(0, whole.slice(0, whole.length - back.length)));
  };
  database.defineControl(name, 3, concat, { locked });
}

/** Joins a list that is all there, and otherwise splits the whole at each separator. */
function listConcat(heap: Heap, list: Cell, separator: string | undefined, whole: Cell): boolean {
  const items: Cell[] = [];
  const end = readList(heap, list, items);
  if (end !== Known.Nil && !isRef(end)) throw mismatch(heap, 'list', list);
  if (end === Known.Nil && !items.some(isRef)) {
    const parts = items.map((item) => partText(heap, item));
    return unifyText(heap, whole, joinTexts(heap, parts, separator), partText);
  }
  if (separator === undefined || isRef(whole)) throw instantiationError();
  if (separator === '') throw domainError('non_empty_atom', '');
  const parts = partText(heap, whole).split(separator);
  return unify(heap, list, heap.list(parts.map((part) => heap.symbols.atom(part))));
}

/** Like `anyText`, except that `[]` is the atom. */
function partText(heap: Heap, cell: Cell): string {
  return isCompound(cell) ? anyText(heap, cell) : atomicText(heap, cell);
}

export function defineConcatenation(machine: Machine): void {
  const { database, heap } = machine;
  defineConcat(machine, 'atom_concat', atomicText, true);
  defineConcat(machine, 'string_concat', anyText, false);
  // The second name is XSB's.
  for (const name of ['atomic_list_concat', 'concat_atom']) {
    database.defineBuiltin(name, 2, (list, whole) => listConcat(heap, list, undefined, whole));
    database.defineBuiltin(name, 3, (list, separator, whole) =>
      listConcat(heap, list, partText(heap, separator), whole),
    );
  }
}

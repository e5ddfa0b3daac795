import {
  Layout,
  Tag,
  domainError,
  instantiationError,
  isCompound,
  isPointer,
  isRef,
  makeCell,
  payloadOf,
  representationError,
  smallInteger,
  tagOf,
  unify,
  type Cell,
  type Heap,
} from '@tabulog/terms';
import type { Label, Machine } from '@tabulog/wam';
import { expectList, expectNatural, expectPartialList, mismatch } from '../arguments.js';
import { numberedCandidates, outcome } from '../control/candidates.js';
import { blankList } from './lists.js';

/** A term with fresh variables as its arguments. */
function mostGeneral(heap: Heap, name: Cell, arity: number): Cell {
  if (arity === 0) {
    if (isPointer(name)) throw mismatch(heap, 'atomic', name);
    return name;
  }
  if (tagOf(name) !== Tag.Atom) throw mismatch(heap, 'atom', name);
  if (arity > Layout.MaxAddress) throw representationError('max_arity');
  const term = heap.blankCompound(heap.symbols.functorOfAtom(name, arity), arity);
  const { cells, top } = heap;
  for (let at = payloadOf(term); at < top; at++) cells[at] = makeCell(Tag.Ref, at);
  return term;
}

function nameOf(heap: Heap, term: Cell): Cell {
  return isCompound(term) ? heap.symbols.nameOf(heap.functorOf(term)) : term;
}

function functor(heap: Heap, term: Cell, name: Cell, arity: Cell): boolean {
  if (!isRef(term)) {
    const count = isCompound(term) ? heap.arityOf(term) : 0;
    return unify(heap, name, nameOf(heap, term)) && unify(heap, arity, smallInteger(count));
  }
  if (isRef(arity)) throw instantiationError();
  if (isPointer(name)) throw mismatch(heap, 'atomic', name);
  return unify(heap, term, mostGeneral(heap, name, expectNatural(heap, arity)));
}

function univ(heap: Heap, term: Cell, list: Cell): boolean {
  if (!isRef(term)) {
    if (!isRef(list)) expectPartialList(heap, list);
    const arity = isCompound(term) ? heap.arityOf(term) : 0;
    const parts = blankList(heap, 1 + arity);
    const { cells } = heap;
    cells[payloadOf(parts)] = nameOf(heap, term);
    for (let index = 0; index < arity; index++)
      cells[payloadOf(parts) + 2 * (index + 1)] = cells[payloadOf(term) + index];
    return unify(heap, list, parts);
  }
  const parts = expectList(heap, list);
  if (parts.length === 0) throw domainError('non_empty_list', []);
  const built = mostGeneral(heap, parts[0], parts.length - 1);
  for (let index = 1; index < parts.length; index++) heap.cells[payloadOf(built) + index - 1] = parts[index];
  return unify(heap, term, built);
}

/** The address of an argument counted from 1, or 0 if the term has no such argument. */
export function argumentAddress(heap: Heap, position: Cell, term: Cell): number {
  if (!isCompound(term)) throw mismatch(heap, 'compound', term);
  const index = tagOf(position) === Tag.Small && position > 0 ? payloadOf(position) : expectNatural(heap, position);
  return index >= 1 && index <= heap.arityOf(term) ? payloadOf(term) + index - 1 : 0;
}

function defineArg(machine: Machine): void {
  const { database, heap, args } = machine;
  const eachArgument = numberedCandidates(
    machine,
    3,
    (index) =>
      unify(heap, args[2], heap.argument(heap.deref(args[1]), index)) && unify(heap, args[0], smallInteger(index + 1)),
  );
  const arg = (): Label => {
    const position = heap.deref(args[0]);
    const term = heap.deref(args[1]);
    if (isRef(position) && isCompound(term)) return eachArgument(0, heap.arityOf(term) - 1);
    const address = argumentAddress(heap, position, term);
    return outcome(machine, address !== 0 && unify(heap, args[2], heap.cells[address]));
  };
  database.defineControl('arg', 3, arg, { locked: true });
}

/** Taking terms apart and putting them together. */
export function defineStructure(machine: Machine): void {
  const { database, heap } = machine;
  database.defineBuiltin('functor', 3, (term, name, arity) => functor(heap, term, name, arity), { locked: true });
  database.defineBuiltin('=..', 2, (term, list) => univ(heap, term, list), { locked: true });
  defineArg(machine);

  /** No compound term has zero arguments, so asking for one is an error too. */
  const isCompoundNow = (term: Cell): boolean => {
    if (!isCompound(heap.deref(term))) throw mismatch(heap, 'compound', heap.deref(term));
    return true;
  };
  database.defineBuiltin(
    'compound_name_arity',
    3,
    (term, name, arity) =>
      (isRef(term) || isCompoundNow(term)) && functor(heap, term, name, arity) && isCompoundNow(term),
  );
  database.defineBuiltin(
    'compound_name_arguments',
    3,
    (term, name, rest) =>
      (isRef(term) || isCompoundNow(term)) && univ(heap, term, heap.list([name], rest)) && isCompoundNow(term),
  );
}

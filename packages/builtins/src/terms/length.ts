import { Known, Layout, Tag, isRef, requireAcyclic, resourceError, smallInteger, tagOf, unify } from '@tabulog/terms';
import type { Machine } from '@tabulog/wam';
import { expectNatural, mismatch } from '../arguments.js';
import { numberedCandidates, outcome } from '../control/candidates.js';
import { blankList, skipList } from './lists.js';

export function defineLength(machine: Machine): void {
  const { database, heap, args } = machine;

  const eachLength = numberedCandidates(machine, 2, (added) => {
    const { length, end } = skipList(heap, args[0]);
    heap.bind(end, blankList(heap, added));
    return unify(heap, args[1], smallInteger(length + added));
  });

  database.defineBuiltin('$list_end', 2, (list, end) => unify(heap, end, skipList(heap, list).end));

  // For library predicates that go to the end of a list, which a cyclic one lacks.
  database.defineBuiltin(
    '$finite',
    1,
    (list) => {
      if (tagOf(skipList(heap, list).end) === Tag.List) requireAcyclic(heap, list);
      return true;
    },
    { isTest: true },
  );

  database.defineControl('length', 2, () => {
    const size = heap.deref(args[1]);
    const wanted = isRef(size) ? undefined : expectNatural(heap, size);
    const { length, end } = skipList(heap, args[0]);
    if (end === Known.Nil) return outcome(machine, unify(heap, size, smallInteger(length)));
    if (!isRef(end)) throw mismatch(heap, 'list', heap.deref(args[0]));
    if (end === size) throw resourceError('memory', 'no finite list has its own tail as its length');
    if (wanted === undefined) return eachLength(0, Layout.MaxSmall);
    return outcome(machine, wanted >= length && unify(heap, end, blankList(heap, wanted - length)));
  });
}

import {
  LONG_WALK,
  Layout,
  Tag,
  isCompound,
  isGround,
  isRef,
  payloadOf,
  requireAcyclic,
  smallInteger,
  tagOf,
  unify,
  type Cell,
  type Heap,
} from '@tabulog/terms';
import type { Machine } from '@tabulog/wam';
import { atomicText } from '../text/conversion.js';

const MULTIPLIER = 0x9e3779b1;

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, MULTIPLIER);
  return product ^ (product >>> 15);
}

/** Equal for variants. It goes by spelling and not by cell, so it is the same in every engine and at any time. */
function hashOf(heap: Heap, term: Cell): Cell {
  const pending = [term];
  let numbers: Map<Cell, number> | undefined;
  let hash = 1;
  for (let next = pending.pop(), visited = 0; next !== undefined; next = pending.pop()) {
    let cell = heap.deref(next);
    if (++visited === LONG_WALK) requireAcyclic(heap, term);
    if (isCompound(cell)) {
      const arity = heap.arityOf(cell);
      for (let index = arity - 1; index >= 0; index--) pending.push(heap.argument(cell, index));
      hash = mix(hash, arity);
      cell = heap.symbols.nameOf(heap.functorOf(cell));
    }
    hash = mix(hash, tagOf(cell));
    if (isRef(cell)) {
      numbers ??= new Map();
      if (!numbers.has(cell)) numbers.set(cell, numbers.size);
      hash = mix(hash, numbers.get(cell) ?? 0);
    } else if (tagOf(cell) === Tag.Small) {
      hash = mix(hash, payloadOf(cell));
    } else {
      const text = atomicText(heap, cell);
      for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
    }
  }
  return smallInteger(mix(hash, 0) & Layout.MaxSmall);
}

export function defineHashing({ database, heap }: Machine): void {
  const giveHash = (term: Cell, hash: Cell): boolean => unify(heap, hash, hashOf(heap, term));
  database.defineBuiltin('variant_hash', 2, giveHash);
  database.defineBuiltin('term_hash', 2, (term, hash) => !isGround(heap, term) || giveHash(term, hash));
}

import { Layout, Tag, isCompound, payloadOf, tagOf, type Cell } from './cell.js';
import type { Heap } from './heap.js';
import type { Symbols } from './symbols.js';
import { Pairings } from './unify.js';

/** By tag: variables, then numbers, then atoms, then compounds. */
const RANKS: readonly number[] = [0, 3, 3, 2, 1, 1, 1];
const FIRST_SURROGATE = 0xd800;

/** The standard order of terms: negative, zero or positive. */
export function compareTerms(heap: Heap, leftTerm: Cell, rightTerm: Cell): number {
  const { cells, pending, symbols } = heap;
  let pairings: Pairings | undefined;
  let patience = heap.top;
  for (let left = leftTerm | 0, right = rightTerm | 0, waiting = 0; ;) {
    if (left !== right && (left = heap.deref(left)) !== (right = heap.deref(right))) {
      if (!isCompound(left) || !isCompound(right)) return compareLeaves(symbols, left, right);
      const functor = heap.functorOf(left);
      if (functor !== heap.functorOf(right)) return compareFunctors(symbols, functor, heap.functorOf(right));
      if (--patience > 0 || (pairings ??= new Pairings(heap)).add(left, right)) {
        const arity = symbols.arityOf(functor);
        if (waiting + 2 * arity > pending.available) pending.reserveAbove(waiting, 2 * arity);
        for (let index = arity - 1; index > 0; index--) {
          pending.cells[waiting++] = cells[payloadOf(left) + index];
          pending.cells[waiting++] = cells[payloadOf(right) + index];
        }
        left = cells[payloadOf(left)];
        right = cells[payloadOf(right)];
        continue;
      }
    }
    if (waiting === 0) return 0;
    right = pending.cells[--waiting];
    left = pending.cells[--waiting];
  }
}

function compareLeaves(symbols: Symbols, left: Cell, right: Cell): number {
  const tag = tagOf(left);
  const byRank = RANKS[tag] - RANKS[tagOf(right)];
  if (byRank !== 0) return byRank;
  if (tag === Tag.Atom) return compareAtoms(symbols, left, right);
  if (tag === tagOf(right) && (tag === Tag.Ref || tag === Tag.Small)) {
    return (left >> Layout.TagBits) - (right >> Layout.TagBits);
  }
  return compareNumbers(symbols, left, right);
}

function compareFunctors(symbols: Symbols, left: Cell, right: Cell): number {
  const byArity = symbols.arityOf(left) - symbols.arityOf(right);
  return byArity !== 0 ? byArity : compareAtoms(symbols, symbols.nameOf(left), symbols.nameOf(right));
}

/** By code point, which the `<` of JavaScript does not follow beyond the basic plane. */
function compareAtoms(symbols: Symbols, left: Cell, right: Cell): number {
  const leftName = symbols.atomName(left);
  const rightName = symbols.atomName(right);
  const shared = Math.min(leftName.length, rightName.length);
  for (let at = 0; at < shared; at++) {
    const leftUnit = leftName.charCodeAt(at);
    const rightUnit = rightName.charCodeAt(at);
    if (leftUnit === rightUnit) continue;
    if (leftUnit < FIRST_SURROGATE || rightUnit < FIRST_SURROGATE) return leftUnit - rightUnit;
    return (leftName.codePointAt(at) ?? 0) - (rightName.codePointAt(at) ?? 0);
  }
  return leftName.length - rightName.length || left - right;
}

/** By value, for distinct cells. NaN comes first, -0.0 before 0.0, and a float before an equal integer. */
function compareNumbers(symbols: Symbols, left: Cell, right: Cell): number {
  const leftValue = tagOf(left) === Tag.Float ? symbols.floatValue(left) : symbols.integerValue(left);
  const rightValue = tagOf(right) === Tag.Float ? symbols.floatValue(right) : symbols.integerValue(right);
  if (leftValue < rightValue || Number.isNaN(leftValue)) return -1;
  if (leftValue > rightValue || Number.isNaN(rightValue)) return 1;
  if (tagOf(left) !== tagOf(right)) return tagOf(left) === Tag.Float ? -1 : 1;
  return Object.is(leftValue, -0) ? -1 : 1;
}

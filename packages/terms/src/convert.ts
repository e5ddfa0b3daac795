import { Known, Tag, isCompound, makeCell, payloadOf, tagOf, type Cell } from './cell.js';
import { resourceError } from './errors.js';
import type { Heap } from './heap.js';
import type { Symbols } from './symbols.js';
import { Compound, Float, Variable, floatTerm, isList, type Term } from './term.js';
import { LONG_WALK, readList, requireAcyclic } from './walk.js';

/** Beyond this many compounds and list elements, a plain term would endanger the JavaScript heap. */
const MAX_PLAIN_SIZE = 1 << 24;

/** Builds a plain term on the heap. `variables` gains the cell of each variable that it did not have. */
export function encodeTerm(heap: Heap, term: Term, variables = new Map<Variable, Cell>()): Cell {
  if (typeof term !== 'object') return encodeAtomic(heap.symbols, term);
  /** Compounds and lists still to be built, and the addresses that wait for them. */
  const waiting: (Compound | readonly Term[])[] = [];
  const holes: number[] = [];
  const fill = (address: number, part: Term): void => {
    let cell: Cell = Known.Nil;
    if (part instanceof Variable) {
      cell = variables.get(part) ?? makeCell(Tag.Ref, address);
      variables.set(part, cell);
    } else if (part instanceof Compound || isList(part)) {
      waiting.push(part);
      holes.push(address);
    } else {
      cell = encodeAtomic(heap.symbols, part);
    }
    heap.cells[address] = cell;
  };

  const root = heap.allocate(1);
  fill(root, term);
  for (let part = waiting.pop(); part !== undefined; part = waiting.pop()) {
    const hole = holes.pop() as number;
    let cell: Cell = Known.Nil;
    if (part instanceof Compound) {
      const { name, args } = part;
      const { symbols } = heap;
      cell = args.length > 0 ? heap.blankCompound(symbols.functor(name, args.length), args.length) : symbols.atom(name);
      for (let index = 0; index < args.length; index++) fill(payloadOf(cell) + index, args[index]);
    } else if (part.length > 0) {
      const first = heap.allocate(2 * part.length);
      cell = makeCell(Tag.List, first);
      for (let index = 0, at = first; index < part.length; index++, at += 2) {
        fill(at, part[index]);
        heap.cells[at + 1] = index + 1 < part.length ? makeCell(Tag.List, at + 2) : Known.Nil;
      }
    }
    heap.cells[hole] = cell;
  }
  return heap.cells[root];
}

function encodeAtomic(symbols: Symbols, term: string | number | bigint | Float): Cell {
  if (typeof term === 'string') return term === '[]' ? symbols.bracketsText : symbols.atom(term);
  if (typeof term === 'bigint') return symbols.integer(term);
  if (typeof term === 'number') return Number.isSafeInteger(term) ? symbols.integer(term) : symbols.float(term);
  if (term instanceof Float) return symbols.float(term.value);
  throw new TypeError(`${String(term)} is not a Prolog term`);
}

/** The plain term for a cell. `variables` gains each unbound variable that it did not have, named by address. */
export function decodeTerm(heap: Heap, term: Cell, variables?: Map<Cell, Variable>): Term {
  const root = heap.deref(term);
  if (!isCompound(root)) return decodeLeaf(heap.symbols, root, variables);
  variables ??= new Map();
  const result: Term[] = [];
  /** Arrays still to be filled, with the cells to fill them from. */
  const waiting: [Term[], Cell[]][] = [[result, [root]]];
  let size = 0;
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [parts, cells] = next;
    if (size < LONG_WALK && size + cells.length >= LONG_WALK) requireAcyclic(heap, root);
    size += cells.length;
    if (size > MAX_PLAIN_SIZE) throw resourceError('memory', 'the term is too large to leave the engine');
    for (let index = 0; index < cells.length; index++) {
      const cell = cells[index];
      parts[index] = isCompound(cell) ? openCompound(heap, cell, waiting) : decodeLeaf(heap.symbols, cell, variables);
    }
  }
  return result[0];
}

/** The plain form of a compound, with its arguments left to `waiting`. */
function openCompound(heap: Heap, cell: Cell, waiting: [Term[], Cell[]][]): Term {
  const parts: Term[] = [];
  const cells: Cell[] = [];
  if (tagOf(cell) === Tag.Structure) {
    for (let index = 0, arity = heap.arityOf(cell); index < arity; index++) cells.push(heap.argument(cell, index));
    waiting.push([parts, cells]);
    return new Compound(heap.symbols.atomName(heap.symbols.nameOf(heap.functorOf(cell))), parts);
  }
  const tail = readList(heap, cell, cells);
  if (tail === Known.Nil) {
    waiting.push([parts, cells]);
    return parts;
  }
  // Each link of a partial list is a compound whose tail is known before its head.
  let link = parts;
  for (const item of cells.slice(0, -1)) {
    const nextLink: Term[] = [];
    link.push([], new Compound('.', nextLink));
    waiting.push([link, [item]]);
    link = nextLink;
  }
  waiting.push([link, [cells[cells.length - 1], tail]]);
  return new Compound('.', parts);
}

function decodeLeaf(symbols: Symbols, cell: Cell, variables: Map<Cell, Variable> | undefined): Term {
  switch (tagOf(cell)) {
    case Tag.Atom:
      return cell === Known.Nil ? [] : symbols.atomName(cell);
    case Tag.Float:
      return floatTerm(symbols.floatValue(cell));
    case Tag.Ref: {
      const variable = variables?.get(cell) ?? new Variable(`_G${String(payloadOf(cell))}`);
      variables?.set(cell, variable);
      return variable;
    }
    default:
      return symbols.integerValue(cell);
  }
}

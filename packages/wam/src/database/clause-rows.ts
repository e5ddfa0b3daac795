import {
  Arena,
  Known,
  Tag,
  isCompound,
  isPointer,
  isRef,
  payloadOf,
  saveImage,
  tagOf,
  type Cell,
  type Heap,
} from '@tabulog/terms';
import { fingerprint } from './fingerprint.js';

/** A clause is a row of integers, numbered from 1 in the order of arrival. */
export const enum Row {
  None = 0,
  /** 0 while the clause lives. After that, its place in the order of the predicate's erasures. */
  ErasedAt = 0,
  /** The address of its image, then a bit for `asserta`, then its `ClauseKind`. */
  Info = 1,
  /** A key for each argument: the constant, the functor, or `Key.Unbound`. */
  FirstKey = 2,
}

const enum Info {
  KindMask = 3,
  AtFront = 4,
  ImageShift = 3,
}

export const enum Key {
  Unbound = 0,
}

/** Ends a path whose key is the fingerprint of an argument. */
export const WHOLE = -1;

export const enum ClauseKind {
  /** A fact whose arguments are all atomic. Its keys say everything, so it has no image. */
  FlatFact,
  GroundFact,
  OpenFact,
  /** The roots of its image are the arguments and then the body. */
  Rule,
}

const enum Match {
  Identical,
  Possible,
  Clash,
}

/** How many subterms `mayMatch` looks at before it gives a clause the benefit of the doubt. */
const MATCH_EFFORT = 48;

/** The key of a dereferenced term. */
export function keyOf(heap: Heap, term: Cell): number {
  if (!isPointer(term)) return term;
  return isRef(term) ? Key.Unbound : heap.functorOf(term);
}

/** The clauses of one predicate as data. */
export class ClauseRows {
  /** @internal */
  readonly rows: Arena;
  readonly images: Arena;
  /** @internal */
  readonly rowSize: number;
  /** The number of the newest row. @internal */
  lastRow = 0;
  private effort = 0;

  /** @internal */
  constructor(
    /** @internal */
    protected readonly heap: Heap,
    /** @internal */
    readonly arity: number,
  ) {
    this.rowSize = Row.FirstKey + arity;
    this.rows = new Arena(heap.budget, { purpose: 'clauses' });
    this.images = new Arena(heap.budget, { purpose: 'clauses' });
    this.rows.allocate(this.rowSize);
  }

  kind(row: number): ClauseKind {
    return this.rows.cells[row * this.rowSize + Row.Info] & Info.KindMask;
  }

  /** The address of the row's image in `images`. */
  image(row: number): number {
    return this.rows.cells[row * this.rowSize + Row.Info] >> Info.ImageShift;
  }

  /** @internal */
  erasedAt(row: number): number {
    return this.rows.cells[row * this.rowSize + Row.ErasedAt];
  }

  /** @internal */
  key(row: number, argument: number): number {
    return this.rows.cells[row * this.rowSize + Row.FirstKey + argument];
  }

  /** Sorts the clauses in the order in which they are tried. @internal */
  rank(row: number): number {
    return this.rows.cells[row * this.rowSize + Row.Info] & Info.AtFront ? -row : row;
  }

  /**
   * The key at a path of argument positions, or that of the constant or short compound that ends the path early.
   * @internal
   */
  keyAt(row: number, path: readonly number[]): number {
    let key = this.key(row, path[0]);
    if (path.length === 1) return key;
    const origin = this.image(row) + 1;
    let stored = tagOf(key) === Tag.Functor ? this.images.cells[origin + path[0]] : key;
    if (path[1] === WHOLE) return fingerprint(this.heap, this.images.cells, origin, stored);
    for (let depth = 1; depth < path.length && isCompound(stored); depth++) {
      if (path[depth] >= this.heap.symbols.arityOf(key)) break;
      stored = this.images.cells[origin + payloadOf(stored) + path[depth]];
      key = this.storedKey(origin, stored);
    }
    return key;
  }

  /** False if the row's head cannot unify with the dereferenced `args`. @internal */
  mayMatch(row: number, args: Int32Array): boolean {
    const { cells } = this.rows;
    const keys = row * this.rowSize + Row.FirstKey;
    this.effort = MATCH_EFFORT;
    for (let index = 0; index < this.arity; index++) {
      const key = cells[keys + index];
      const argument = args[index];
      if (key === argument || key === Key.Unbound || isRef(argument)) continue;
      if (tagOf(key) !== Tag.Functor) return false;
      const origin = this.image(row) + 1;
      if (this.compare(origin, this.images.cells[origin + index], argument) === Match.Clash) return false;
    }
    return true;
  }

  /**
   * True only if the dereferenced `args` are the very arguments of a ground fact, which then need not be built.
   * @internal
   */
  isIdentical(row: number, args: Int32Array): boolean {
    for (let index = 0; index < this.arity; index++) if (isRef(args[index])) return false;
    const origin = this.image(row) + 1;
    this.effort = MATCH_EFFORT;
    for (let index = 0; index < this.arity; index++) {
      if (this.compare(origin, this.images.cells[origin + index], args[index]) !== Match.Identical) return false;
    }
    return true;
  }

  /** Adds a row for the dereferenced `args` and the body, for which the register after them is borrowed. @internal */
  protected append(args: Int32Array, body: Cell, atFront: boolean): number {
    const { arity, heap, rows } = this;
    rows.reserve(this.rowSize);
    let kind = body === Known.True ? ClauseKind.FlatFact : ClauseKind.Rule;
    for (let index = 0; index < arity && kind === ClauseKind.FlatFact; index++) {
      if (isPointer(args[index])) kind = ClauseKind.GroundFact;
    }
    let image = 0;
    if (kind !== ClauseKind.FlatFact) {
      args[arity] = body;
      image = saveImage(heap, this.images, args, kind === ClauseKind.Rule ? arity + 1 : arity);
      if (kind === ClauseKind.GroundFact && this.hasVariable(image)) kind = ClauseKind.OpenFact;
    }
    const at = rows.allocate(this.rowSize);
    rows.cells[at + Row.ErasedAt] = 0;
    rows.cells[at + Row.Info] = (image << Info.ImageShift) | (atFront ? Info.AtFront : 0) | kind;
    for (let index = 0; index < arity; index++) rows.cells[at + Row.FirstKey + index] = keyOf(heap, args[index]);
    return ++this.lastRow;
  }

  /** Adds a row for a clause whose image is in `images` already. @internal */
  protected appendImage(image: number, kind: ClauseKind): void {
    const { arity, rows } = this;
    const { cells } = this.images;
    const at = rows.allocate(this.rowSize);
    rows.cells[at + Row.ErasedAt] = 0;
    rows.cells[at + Row.Info] = (image << Info.ImageShift) | kind;
    for (let index = 0; index < arity; index++) {
      rows.cells[at + Row.FirstKey + index] = this.storedKey(image + 1, cells[image + 1 + index]);
    }
    this.lastRow++;
  }

  /**
   * Slides the rows that `keep` accepts together. Returns the new number of each, and `Row.None` for the rest.
   * @internal
   */
  protected retain(keep: (row: number) => boolean): Int32Array {
    const { rows, images, rowSize } = this;
    const renumbered = new Int32Array(this.lastRow + 1);
    let kept = 0;
    images.top = 0;
    for (let row = 1; row <= this.lastRow; row++) {
      if (!keep(row)) continue;
      renumbered[row] = ++kept;
      for (let field = 0; field < rowSize; field++)
        rows.cells[kept * rowSize + field] = rows.cells[row * rowSize + field];
      if (this.kind(kept) === ClauseKind.FlatFact) continue;
      const image = this.image(kept);
      const size = 1 + images.cells[image];
      images.cells.copyWithin(images.top, image, image + size);
      rows.cells[kept * rowSize + Row.Info] += (images.top - image) << Info.ImageShift;
      images.top += size;
    }
    this.lastRow = kept;
    rows.top = (kept + 1) * rowSize;
    rows.shrink();
    images.shrink();
    return renumbered;
  }

  private hasVariable(image: number): boolean {
    const { cells } = this.images;
    for (let at = image + cells[image]; at > image; at--) if (isRef(cells[at])) return true;
    return false;
  }

  private storedKey(origin: number, stored: Cell): number {
    if (!isPointer(stored)) return stored;
    if (isRef(stored)) return Key.Unbound;
    return tagOf(stored) === Tag.List ? Known.Cons : this.images.cells[origin + payloadOf(stored) - 1];
  }

  /** The recursion is no deeper than `MATCH_EFFORT`. */
  private compare(origin: number, stored: Cell, term: Cell): Match {
    if (isRef(stored) || isRef(term)) return Match.Possible;
    if (!isCompound(stored)) return stored === term ? Match.Identical : Match.Clash;
    const { heap } = this;
    const { cells } = this.images;
    const first = origin + payloadOf(stored);
    const functor = tagOf(stored) === Tag.List ? Known.Cons : cells[first - 1];
    if (!heap.hasFunctor(term, functor)) return Match.Clash;
    let match = Match.Identical;
    for (let index = 0, arity = heap.symbols.arityOf(functor); index < arity; index++) {
      if (this.effort-- <= 0) return Match.Possible;
      const part = heap.argument(term, index);
      if (part === cells[first + index] && !isPointer(part)) continue;
      const partMatch = this.compare(origin, cells[first + index], part);
      if (partMatch === Match.Clash) return partMatch;
      if (partMatch === Match.Possible) match = partMatch;
    }
    return match;
  }
}

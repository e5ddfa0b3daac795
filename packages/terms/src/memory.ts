import { Layout } from './cell.js';
import { resourceError, type PrologError } from './errors.js';
import { MAPPED_CELLS, NO_CELLS, Slabs } from './reservation.js';

export const MEGABYTE = 2 ** 20;
const DEFAULT_LIMIT = 2048 * MEGABYTE;
const CELL_BYTES = Int32Array.BYTES_PER_ELEMENT;

/** Counts the memory that the parts of one engine have touched, against a limit. */
export class MemoryBudget {
  used = 0;
  /** Past this, nothing more may be added for good, so that a full engine can still answer questions. @internal */
  lastingLimit = Infinity;
  /** The arenas that hold only work in progress. @internal */
  readonly scratch: Arena[] = [];
  /** @internal Where the arenas get their arrays. */
  readonly slabs = new Slabs();

  constructor(
    /** In bytes. */
    public limit: number = DEFAULT_LIMIT,
  ) {}

  /** @internal */
  get free(): number {
    return Math.max(0, this.limit - this.used);
  }

  /** Throws `resource_error(memory)`, naming `purpose`, and claims nothing if the limit would be passed. */
  claim(bytes: number, purpose: string): void {
    if (this.used + bytes > this.limit) throw this.exhausted(purpose);
    this.used += bytes;
  }

  release(bytes: number): void {
    this.used -= bytes;
  }

  /** Throws unless there is room for more of what outlives a query. It may take `share` of the reserve. @internal */
  requireReserve(purpose: string, share = 0): void {
    const { lastingLimit } = this;
    if (this.used <= lastingLimit) return;
    const used = this.scratch.reduce((bytes, arena) => bytes - arena.spareBytes, this.used);
    if (used > lastingLimit + share * (this.limit - lastingLimit)) throw this.exhausted(purpose);
  }

  private exhausted(purpose: string): PrologError {
    const limit = String(Math.round(this.limit / MEGABYTE));
    return resourceError('memory', `the limit of ${limit} MB leaves no room for more ${purpose}`);
  }
}

export interface ArenaOptions {
  /** What the arena holds, for the message when memory runs out. */
  readonly purpose: string;
  /**
   * Once it is large, reserve all the address space the arena could need, so that it is never copied again.
   * @internal
   */
  readonly vast?: boolean;
  /** It holds only work in progress, and may be trimmed between two steps. */
  readonly scratch?: boolean;
  /** @internal */
  readonly maxCells?: number;
  /** Cells kept free above every reservation, for code that allocates a bounded amount without asking. @internal */
  readonly slack?: number;
}

/** From this size on the system hands out pages only as they are touched, so spare room is cheaper than copying. */
const LARGE_CELLS = 1 << 15;
const LARGE_GROWTH = 16;
/** The budget is charged in steps of at most this many cells. */
const CLAIM_STEP = 1 << 18;
/** Near the limit an arena takes, beyond what it needs, only this fraction of what is free. */
const EXTRA_DIVISOR = 16;

/** A growing array of 32-bit integers, filled from the bottom. Reserving may replace `cells`. */
export class Arena {
  cells: Int32Array = NO_CELLS;
  /** The first free cell. */
  top = 0;
  /** How far `top` may rise before more has to be reserved. @internal */
  available = 0;
  private claimedCells = 0;
  private isSettled = false;
  private readonly maxCells: number;
  /** Untouched buffers that stand for the used part of a shared one, so that V8 knows when collecting will pay. */
  private readonly ballast: ArrayBuffer[] = [];

  constructor(
    readonly budget: MemoryBudget,
    private readonly options: ArenaOptions,
  ) {
    this.maxCells = options.maxCells ?? Layout.MaxAddress;
    if (options.scratch) budget.scratch.push(this);
  }

  /** What `shrink` would give back. @internal */
  get spareBytes(): number {
    return Math.max(0, this.available - this.top) * CELL_BYTES;
  }

  reserve(count: number): void {
    if (this.top + count > this.available) this.extend(this.top + count);
  }

  /** For a loop that keeps the top in a local variable. @internal */
  reserveAbove(top: number, count: number): void {
    this.top = top;
    this.reserve(count);
  }

  /** The address of `count` cells, which hold whatever was there before. */
  allocate(count: number): number {
    const address = this.top;
    if (address + count > this.available) this.extend(address + count);
    this.top = address + count;
    return address;
  }

  push(value: number): void {
    const address = this.allocate(1);
    this.cells[address] = value;
  }

  /** Takes all the address space now, so that `cells` stays the same array until the next `shrink`. @internal */
  settle(): void {
    if (this.isSettled) return;
    if (this.cells.length < this.maxCells) this.resize(this.maxCells, this.cells.length);
    this.isSettled = true;
  }

  /** Gives back the memory above `top`. @internal */
  shrink(): void {
    this.isSettled = false;
    this.trim();
  }

  /** Like `shrink`, but a settled arena keeps its array and only stops counting the unused part. @internal */
  trim(): void {
    const kept = Math.min(this.claimedCells, this.top + (this.options.slack ?? 0));
    if (!this.isSettled) {
      this.resize(kept, kept);
      this.ballast.length = 0;
    }
    this.budget.release((this.claimedCells - kept) * CELL_BYTES);
    this.setClaimed(kept);
  }

  /** Moves the contents to an array of `capacity` cells. @internal */
  protected move(capacity: number): void {
    const cells = this.budget.slabs.take(capacity);
    if (this.top > 0) cells.set(this.cells.subarray(0, Math.min(this.top, capacity)));
    this.cells = cells;
  }

  private extend(top: number): void {
    const { purpose, vast = false, slack = 0 } = this.options;
    const maxCells = this.isSettled ? this.cells.length : this.maxCells;
    const needed = top + slack;
    if (needed > maxCells) throw resourceError('memory', `no address space is left for more ${purpose}`);
    // The slack is not doubled, or every new heap would count as large.
    const extra = Math.min(top + 4, CLAIM_STEP, Math.floor(this.budget.free / CELL_BYTES / EXTRA_DIVISOR));
    const claimed = Math.min(maxCells, needed + extra);
    const bytes = (claimed - this.claimedCells) * CELL_BYTES;
    this.budget.claim(bytes, purpose);
    try {
      if (claimed > this.cells.length) {
        const small = claimed + Math.max(claimed - slack, slack >> 3);
        const roomy = claimed < LARGE_CELLS ? small : vast ? maxCells : Math.max(MAPPED_CELLS, LARGE_GROWTH * claimed);
        this.resize(Math.min(roomy, maxCells), claimed);
      }
      while ((this.ballast.length + 1) * MAPPED_CELLS <= claimed)
        this.ballast.push(new ArrayBuffer(MAPPED_CELLS * CELL_BYTES));
    } catch (error) {
      this.budget.release(bytes);
      throw error;
    }
    this.setClaimed(claimed);
  }

  private setClaimed(cells: number): void {
    this.claimedCells = cells | 0;
    this.available = (cells - (this.options.slack ?? 0)) | 0;
  }

  /** Hosts that limit address space get the largest array that they allow. */
  private resize(wanted: number, least: number): void {
    for (let capacity = wanted; ; capacity = Math.max(least, capacity >> 1)) {
      try {
        this.move(capacity);
        return;
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        if (capacity === least) throw resourceError('memory', `the host has no room for more ${this.options.purpose}`);
      }
    }
  }
}

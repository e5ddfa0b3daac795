/** From this size on, an array is address space whose pages the system hands out as they are touched. */
export const MAPPED_CELLS = 1 << 24;

const PAGE_CELLS = 1 << 14;

declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number; shared: boolean }) => { buffer: SharedArrayBuffer };
};

export const NO_CELLS = new Int32Array(0);

const SLAB_CELLS = 1 << 11;
const MAX_SLICE_CELLS = 1 << 7;

/** Cuts small arrays from shared buffers. A buffer of its own costs each of many small predicates more than its clauses. */
export class Slabs {
  private slab = new ArrayBuffer(0);
  private used = SLAB_CELLS;

  /** An array of zeros. */
  take(capacity: number): Int32Array {
    if (capacity === 0) return NO_CELLS;
    if (capacity > MAX_SLICE_CELLS) return reserveCells(capacity);
    if (this.used + capacity > SLAB_CELLS) {
      this.slab = new ArrayBuffer(SLAB_CELLS * Int32Array.BYTES_PER_ELEMENT);
      this.used = 0;
    }
    const cells = new Int32Array(this.slab, this.used * Int32Array.BYTES_PER_ELEMENT, capacity);
    this.used += capacity;
    return cells;
  }
}

/**
 * An array of zeros. A large one is taken from a shared WebAssembly memory, though no WebAssembly runs. An ordinary
 * buffer counts at its full size, touched or not: V8 answers it with a full collection of the host's heap, and Linux
 * refuses to start a child process once such buffers add up to more than the machine has.
 */
export function reserveCells(capacity: number): Int32Array {
  if (capacity < MAPPED_CELLS) return new Int32Array(capacity);
  try {
    const pages = Math.ceil(capacity / PAGE_CELLS);
    return new Int32Array(new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true }).buffer, 0, capacity);
  } catch {
    // The host has no WebAssembly, or no more address space for its guard regions.
    return new Int32Array(capacity);
  }
}

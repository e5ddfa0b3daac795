/** From this size on, an array is address space whose pages the system hands out as they are touched. */
export const MAPPED_CELLS = 1 << 24;

const PAGE_CELLS = 1 << 14;

declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number; shared: boolean }) => { buffer: SharedArrayBuffer };
};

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

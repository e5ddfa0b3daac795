import { BLOCK_CELLS, NodePool } from './node-pool.js';

/** Blocks come in 2 to this power sizes for each doubling, so that rounding up wastes little. */
const SIZE_STEP_BITS = 2;

/** The size classes count in blocks, like a tiny float: a shift, and the few bits that are left after it. */
function shiftOf(cells: number): number {
  return Math.max(0, 31 - Math.clz32(((cells - 1) / BLOCK_CELLS) | 1) - SIZE_STEP_BITS);
}

function roundedSize(cells: number): number {
  const step = BLOCK_CELLS << shiftOf(cells);
  return (cells + step - 1) & -step;
}

function sizeClassOf(cells: number): number {
  const shift = shiftOf(cells);
  return (shift << SIZE_STEP_BITS) + ((((cells - 1) / BLOCK_CELLS) | 0) >> shift);
}

/** A pool for records of any length. */
export class RecordPool extends NodePool {
  takeCells(cells: number): number {
    return this.take(sizeClassOf(cells), roundedSize(cells));
  }

  giveBackCells(cells: number, block: number): void {
    this.giveBack(sizeClassOf(cells), roundedSize(cells), block);
  }
}

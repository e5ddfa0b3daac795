import { Hashing } from './hashing.js';

const DOUBLE_ENTRY_BYTES = 32;

/** Told the bytes of each entry before it is added, and their negation once entries are freed. */
export type Meter = (bytes: number) => void;

const EMPTY_SLOT = -1;

/** Numbers doubles by their bits, without an object for each. */
export class DoubleTable {
  values = new Float64Array(4);
  /** One more than the highest id given out. */
  size = 0;
  private words = new Int32Array(this.values.buffer);
  /** Open addressing over ids, at most half full. */
  private slots = new Int32Array(8).fill(EMPTY_SLOT);
  /** A stack of the ids that the last sweep freed. */
  private freeIds = new Int32Array(4);
  private freeCount = 0;
  private readonly probe = new Float64Array(1);
  private readonly probeWords = new Int32Array(this.probe.buffer);

  constructor(private readonly meter: Meter) {}

  intern(value: number): number {
    // NaN has many bit patterns and must be one term.
    this.probe[0] = Number.isNaN(value) ? NaN : value;
    const slot = this.slotOf(this.probeWords[0], this.probeWords[1]);
    if (this.slots[slot] !== EMPTY_SLOT) return this.slots[slot];
    if (this.freeCount === 0 && this.size === this.values.length) {
      this.grow();
      return this.intern(value);
    }
    this.meter(DOUBLE_ENTRY_BYTES);
    const id = this.freeCount > 0 ? this.freeIds[--this.freeCount] : this.size++;
    this.values[id] = this.probe[0];
    this.slots[slot] = id;
    return id;
  }

  sweep(live: Uint8Array): void {
    const { freeIds, freeCount } = this;
    for (let at = 0; at < freeCount; at++) live[freeIds[at]] = 0;
    let free = 0;
    this.slots.fill(EMPTY_SLOT);
    for (let id = this.size - 1; id >= 0; id--) {
      if (live[id] === 0) freeIds[free++] = id;
      else this.place(id);
    }
    this.freeCount = free;
    this.meter((freeCount - free) * DOUBLE_ENTRY_BYTES);
  }

  private slotOf(low: number, high: number): number {
    const { slots, words } = this;
    const mask = slots.length - 1;
    const mixed = Math.imul(low ^ Math.imul(high ^ (high >>> 15), 0x85ebca6b), Hashing.GoldenRatio);
    for (let slot = mixed >>> Math.clz32(mask); ; slot = (slot + 1) & mask) {
      const id = slots[slot];
      if (id === EMPTY_SLOT || (words[2 * id] === low && words[2 * id + 1] === high)) return slot;
    }
  }

  private place(id: number): void {
    this.slots[this.slotOf(this.words[2 * id], this.words[2 * id + 1])] = id;
  }

  private grow(): void {
    const values = new Float64Array(this.size * 2);
    values.set(this.values);
    this.values = values;
    this.freeIds = new Int32Array(values.length);
    this.words = new Int32Array(values.buffer);
    this.slots = new Int32Array(values.length * 2).fill(EMPTY_SLOT);
    for (let id = 0; id < this.size; id++) this.place(id);
  }
}

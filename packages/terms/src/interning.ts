import { resourceError } from './errors.js';

/** Any more would endanger the JavaScript heap. */
const MAX_TEXTS = 2 ** 24 - 1;
const ENTRY_OVERHEAD_BYTES = 96;
const DOUBLE_ENTRY_BYTES = 32;

/** Told the bytes of each entry before it is added, and their negation once entries are freed. */
export type Meter = (bytes: number) => void;

const enum Slot {
  Hash,
  /** One more than the id, so that a fresh array is an empty table. */
  Entry,
  Size,
}

const FIRST_SLOTS = 2048;

/**
 * Numbers texts. Swept numbers are given out again.
 *
 * It is not a `Map`, which is several times as slow at a million entries and cannot look up a part of a longer text.
 */
export class TextTable {
  readonly texts: (string | undefined)[] = [];
  /** Open addressing, at most half full. */
  private slots = new Int32Array(FIRST_SLOTS * Slot.Size);
  private count = 0;
  private readonly freeIds: number[] = [];
  /** Keeps anyone from preparing texts that all collide. */
  private readonly seed = (Math.random() * 2 ** 30) | 0;

  constructor(private readonly meter: Meter) {}

  /** The number of `source.slice(start, end)`. */
  intern(source: string, start: number, end: number): number {
    let hash = this.seed;
    for (let at = start; at < end; at++) {
      hash = Math.imul(hash ^ source.charCodeAt(at), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const { slots } = this;
    const mask = slots.length - Slot.Size;
    for (let slot = hash & mask; slots[slot + Slot.Entry] !== 0; slot = (slot + Slot.Size) & mask) {
      const id = slots[slot + Slot.Entry] - 1;
      if (slots[slot + Slot.Hash] === hash && spells(this.texts[id] as string, source, start, end)) return id;
    }
    return this.add(source.slice(start, end), hash);
  }

  /** Makes room for this many more texts at once, instead of step by step. */
  reserve(count: number): void {
    let { length } = this.slots;
    while (length < 2 * (this.count + count) * Slot.Size) length *= 2;
    if (length > this.slots.length) this.rebuild(length);
  }

  /** Numbers a text that no search leads to. It is never swept. */
  addAnonymous(text: string): number {
    return this.texts.push(text) - 1;
  }

  sweep(live: Uint8Array): void {
    const { slots } = this;
    let freedBytes = 0;
    for (let slot = 0; slot < slots.length; slot += Slot.Size) {
      const id = slots[slot + Slot.Entry] - 1;
      if (id < 0 || live[id] !== 0) continue;
      freedBytes += bytesOf(this.texts[id] as string);
      slots[slot + Slot.Entry] = 0;
      this.texts[id] = undefined;
      this.freeIds.push(id);
      this.count--;
    }
    const isSparse = slots.length > Math.max(FIRST_SLOTS, 16 * this.count) * Slot.Size;
    if (freedBytes > 0) this.rebuild(isSparse ? slots.length / 2 : slots.length);
    this.meter(-freedBytes);
  }

  private add(text: string, hash: number): number {
    if (this.count === MAX_TEXTS) throw resourceError('memory', 'the symbol table is full');
    this.meter(bytesOf(text));
    this.reserve(1);
    const id = this.freeIds.pop() ?? this.texts.length;
    this.texts[id] = text;
    this.count++;
    this.place(hash, id + 1);
    return id;
  }

  private place(hash: number, entry: number): void {
    const { slots } = this;
    const mask = slots.length - Slot.Size;
    let slot = hash & mask;
    while (slots[slot + Slot.Entry] !== 0) slot = (slot + Slot.Size) & mask;
    slots[slot + Slot.Hash] = hash;
    slots[slot + Slot.Entry] = entry;
  }

  private rebuild(length: number): void {
    const old = this.slots;
    this.slots = new Int32Array(length);
    for (let slot = 0; slot < old.length; slot += Slot.Size) {
      if (old[slot + Slot.Entry] !== 0) this.place(old[slot + Slot.Hash], old[slot + Slot.Entry]);
    }
  }
}

function spells(text: string, source: string, start: number, end: number): boolean {
  if (text.length !== end - start) return false;
  if (text.length === source.length) return text === source;
  for (let at = start; at < end; at++) if (text.charCodeAt(at - start) !== source.charCodeAt(at)) return false;
  return true;
}

function bytesOf(text: string): number {
  return ENTRY_OVERHEAD_BYTES + 2 * text.length;
}

const EMPTY_SLOT = -1;

/** Numbers doubles by their bits, without an object for each. */
export class DoubleTable {
  values = new Float64Array(4);
  /** One more than the highest id given out. */
  size = 0;
  private words = new Int32Array(this.values.buffer);
  /** Open addressing over ids, at most half full. */
  private slots = new Int32Array(8).fill(EMPTY_SLOT);
  private freeIds: number[] = [];
  private readonly probe = new Float64Array(1);
  private readonly probeWords = new Int32Array(this.probe.buffer);

  constructor(private readonly meter: Meter) {}

  intern(value: number): number {
    // NaN has many bit patterns and must be one term.
    this.probe[0] = Number.isNaN(value) ? NaN : value;
    const slot = this.slotOf(this.probeWords[0], this.probeWords[1]);
    if (this.slots[slot] !== EMPTY_SLOT) return this.slots[slot];
    if (this.freeIds.length === 0 && this.size === this.values.length) {
      this.grow();
      return this.intern(value);
    }
    this.meter(DOUBLE_ENTRY_BYTES);
    const id = this.freeIds.pop() ?? this.size++;
    this.values[id] = this.probe[0];
    this.slots[slot] = id;
    return id;
  }

  sweep(live: Uint8Array): void {
    for (const id of this.freeIds) live[id] = 0;
    const freeBefore = this.freeIds.length;
    this.freeIds = [];
    this.slots.fill(EMPTY_SLOT);
    for (let id = this.size - 1; id >= 0; id--) {
      if (live[id] === 0) this.freeIds.push(id);
      else this.place(id);
    }
    this.meter((freeBefore - this.freeIds.length) * DOUBLE_ENTRY_BYTES);
  }

  private slotOf(low: number, high: number): number {
    const { slots, words } = this;
    const mask = slots.length - 1;
    const mixed = Math.imul(low ^ Math.imul(high ^ (high >>> 15), 0x85ebca6b), 0x9e3779b1);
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
    this.words = new Int32Array(values.buffer);
    this.slots = new Int32Array(values.length * 2).fill(EMPTY_SLOT);
    for (let id = 0; id < this.size; id++) this.place(id);
  }
}

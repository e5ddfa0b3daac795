import { resourceError } from './errors.js';
import type { Meter } from './interning.js';

/** Any more would endanger the JavaScript heap. */
const MAX_TEXTS = 2 ** 24 - 1;
const ENTRY_OVERHEAD_BYTES = 96;

const enum Slot {
  Hash,
  /** One more than the id, so that a fresh array is an empty table. */
  Entry,
  Size,
}

const FIRST_SLOTS = 128;

/** Texts with consecutive ids that arrived as one string. */
interface Batch {
  readonly source: string;
  readonly bounds: Int32Array;
  readonly firstId: number;
  uncut: number;
}

/**
 * Numbers texts. Swept numbers are given out again.
 *
 * It is not a `Map`, which is several times as slow at a million entries and cannot look up a part of a longer text.
 */
export class TextTable {
  /** By id. A gap is a free id, or a text still in its batch. */
  private readonly texts: (string | undefined)[] = [];
  /** Oldest first. */
  private readonly batches: Batch[] = [];
  /** Open addressing, at most half full. */
  private slots = new Int32Array(FIRST_SLOTS * Slot.Size);
  private count = 0;
  private readonly freeIds: number[] = [];
  /** Keeps anyone from preparing texts that all collide. */
  private readonly seed = (Math.random() * 2 ** 30) | 0;

  constructor(private readonly meter: Meter) {}

  /** One more than the highest id given out. */
  get size(): number {
    return this.texts.length;
  }

  text(id: number): string {
    return this.texts[id] ?? this.cut(id);
  }

  /** The number of `source.slice(start, end)`. */
  intern(source: string, start: number, end: number): number {
    const hash = this.hash(source, start, end);
    const known = this.find(hash, source, start, end);
    if (known >= 0) return known;
    this.admit(1, end - start);
    const id = this.freeIds.pop() ?? this.texts.length;
    this.texts[id] = source.slice(start, end);
    this.count++;
    this.place(hash, id + 1);
    return id;
  }

  /** The numbers of the texts between each of the rising `bounds` and the next. None is made a string until needed. */
  internAll(source: string, bounds: Int32Array): Int32Array {
    const ids = new Int32Array(bounds.length - 1);
    const batch: Batch = { source, bounds, firstId: this.texts.length, uncut: ids.length };
    this.admit(ids.length, bounds[ids.length] - bounds[0]);
    if (ids.length > 0) this.batches.push(batch);
    this.texts.length += ids.length;
    // In a loop of their own, the searches do not have to wait for one another.
    for (let index = 0; index < ids.length; index++) ids[index] = this.hash(source, bounds[index], bounds[index + 1]);
    for (let index = 0; index < ids.length; index++) {
      const hash = ids[index];
      const id = batch.firstId + index;
      const known = this.find(hash, source, bounds[index], bounds[index + 1]);
      ids[index] = known < 0 ? id : known;
      if (known < 0) this.place(hash, id + 1);
      else this.meter(-this.free(id));
      this.count++;
    }
    return ids;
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
      freedBytes += this.free(id);
      slots[slot + Slot.Entry] = 0;
    }
    const isSparse = slots.length > Math.max(FIRST_SLOTS, 16 * this.count) * Slot.Size;
    if (freedBytes > 0) this.rebuild(isSparse ? slots.length / 2 : slots.length);
    this.meter(-freedBytes);
  }

  private hash(source: string, start: number, end: number): number {
    let hash = this.seed;
    for (let at = start; at < end; at++) {
      hash = Math.imul(hash ^ source.charCodeAt(at), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash;
  }

  /** The id, or -1. */
  private find(hash: number, source: string, start: number, end: number): number {
    const { slots } = this;
    const mask = slots.length - Slot.Size;
    for (let slot = hash & mask; slots[slot + Slot.Entry] !== 0; slot = (slot + Slot.Size) & mask) {
      const id = slots[slot + Slot.Entry] - 1;
      if (slots[slot + Slot.Hash] === hash && spells(this.text(id), source, start, end)) return id;
    }
    return -1;
  }

  /** Pays and makes room for more texts. */
  private admit(count: number, characters: number): void {
    if (this.count + count > MAX_TEXTS) throw resourceError('memory', 'the symbol table is full');
    this.meter(bytesOf(count, characters));
    let { length } = this.slots;
    while (length < 2 * (this.count + count) * Slot.Size) length *= 2;
    if (length > this.slots.length) this.rebuild(length);
  }

  /** Returns the bytes that the text was charged. */
  private free(id: number): number {
    const { length } = this.text(id);
    this.texts[id] = undefined;
    this.freeIds.push(id);
    this.count--;
    return bytesOf(1, length);
  }

  private cut(id: number): string {
    const position = this.batches.findIndex(({ firstId, bounds }) => id < firstId + bounds.length - 1);
    const batch = this.batches[position];
    const index = id - batch.firstId;
    if (--batch.uncut === 0) this.batches.splice(position, 1);
    return (this.texts[id] = batch.source.slice(batch.bounds[index], batch.bounds[index + 1]));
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

function bytesOf(count: number, characters: number): number {
  return count * ENTRY_OVERHEAD_BYTES + 2 * characters;
}

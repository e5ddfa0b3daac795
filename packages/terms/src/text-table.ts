import { resourceError } from './errors.js';
import { Hashing } from './hashing.js';
import type { Meter } from './interning.js';
import type { SortedTexts } from './sorted-texts.js';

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
/** A search in sorted texts costs about as much as hashing this many of them. */
const SEARCH_COST = 8;

/** Texts with consecutive ids that are not in the hash table. They are hashed once the searches have cost as much. */
interface Batch {
  readonly texts: SortedTexts;
  readonly firstId: number;
  credit: number;
}

/**
 * Numbers texts. Swept numbers are given out again.
 *
 * It is not a `Map`, which is several times as slow at a million entries and cannot look up a part of a longer text.
 */
export class TextTable {
  /** By id. A gap is a free id, or a text still in its batch. */
  private readonly texts: (string | undefined)[] = [];
  private batch: Batch | undefined = undefined;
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
    const text = source.slice(start, end);
    const { batch } = this;
    if (batch) {
      const index = batch.texts.indexOf(text);
      if ((batch.credit -= SEARCH_COST) < 0) this.dissolve(batch);
      if (index >= 0) return batch.firstId + index;
    }
    this.admit(1, text.length);
    const id = this.freeIds.pop() ?? this.texts.length;
    this.texts[id] = text;
    this.makeRoom();
    this.place(hash, id + 1);
    return id;
  }

  /** Puts the number of each text in `ids`. If they are many, none is made a string or hashed until needed. */
  internAll(texts: SortedTexts, ids: Int32Array): void {
    const { count } = texts;
    const { slots } = this;
    if (this.batch || count < SEARCH_COST * this.count) {
      for (let index = 0; index < count; index++) {
        const text = texts.text(index);
        ids[index] = this.intern(text, 0, text.length);
      }
      return;
    }
    const firstId = this.size;
    this.admit(count, texts.source.length);
    this.batch = { texts, firstId, credit: count };
    this.texts.length += count;
    for (let index = 0; index < count; index++) ids[index] = firstId + index;
    for (let slot = 0; slot < slots.length; slot += Slot.Size) {
      const id = slots[slot + Slot.Entry] - 1;
      const index = id < 0 ? -1 : texts.indexOf(this.text(id));
      if (index >= 0) ids[index] = id;
    }
  }

  /** Numbers a text that no search leads to. It is never swept. */
  addAnonymous(text: string): number {
    return this.texts.push(text) - 1;
  }

  sweep(live: Uint8Array): void {
    const { batch } = this;
    if (batch) {
      // A batch is kept whole while most of it is in use.
      let balance = 0;
      for (let index = 0; index < batch.texts.count; index++) balance += live[batch.firstId + index] ? 1 : -1;
      if (balance < 0) this.dissolve(batch);
    }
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
      hash = Math.imul(hash ^ source.charCodeAt(at), Hashing.GoldenRatio);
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

  /** Pays for more texts. */
  private admit(count: number, characters: number): void {
    if (this.count + count > MAX_TEXTS) throw resourceError('memory', 'the symbol table is full');
    this.meter(bytesOf(count, characters));
    this.count += count;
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
    const { texts, firstId } = this.batch as Batch;
    return (this.texts[id] = texts.text(id - firstId));
  }

  private dissolve({ texts, firstId }: Batch): void {
    this.batch = undefined;
    this.makeRoom();
    for (let id = firstId; id < firstId + texts.count; id++) {
      const text = (this.texts[id] ??= texts.text(id - firstId));
      const hash = this.hash(text, 0, text.length);
      const known = this.find(hash, text, 0, text.length);
      // A text that was there before the batch has kept its older id, so this one was never given out.
      if (known >= 0 && known < firstId) this.meter(-this.free(id));
      else this.place(hash, id + 1);
    }
  }

  /** Lets the hash table take every text that is not in a batch. */
  private makeRoom(): void {
    let { length } = this.slots;
    while (length < 2 * (this.count - (this.batch?.texts.count ?? 0)) * Slot.Size) length *= 2;
    if (length > this.slots.length) this.rebuild(length);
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

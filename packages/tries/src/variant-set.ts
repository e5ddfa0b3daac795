import type { Term } from '@tabulog/terms';
import { VariantMap } from './variant-map.js';

/** A `Set` of terms, told apart up to the naming of their variables. They come back as copies, oldest first. */
export class VariantSet implements Iterable<Term> {
  private readonly members = new VariantMap<undefined>();

  constructor(terms: Iterable<Term> = []) {
    for (const term of terms) this.add(term);
  }

  get size(): number {
    return this.members.size;
  }

  has(term: Term): boolean {
    return this.members.has(term);
  }

  add(term: Term): this {
    this.members.set(term, undefined);
    return this;
  }

  delete(term: Term): boolean {
    return this.members.delete(term);
  }

  clear(): void {
    this.members.clear();
  }

  values(): IterableIterator<Term> {
    return this.members.keys();
  }

  [Symbol.iterator](): IterableIterator<Term> {
    return this.values();
  }
}

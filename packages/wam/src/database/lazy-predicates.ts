import type { Cell } from '@tabulog/terms';
import type { Predicate } from './predicate.js';

/** Predicates by functor, some of which are made only when they are looked up. Going through them makes them all. */
export abstract class LazyPredicates extends Map<Cell, Predicate> {
  override values(): MapIterator<Predicate> {
    this.makeAll();
    return super.values();
  }

  override [Symbol.iterator](): MapIterator<[Cell, Predicate]> {
    this.makeAll();
    return super.entries();
  }

  protected abstract makeAll(): void;
}

import type { Cell, Symbols } from '@tabulog/terms';
import type { Predicate } from './predicate.js';

/** Predicates by functor, some of which are made only when they are looked up. Few programs call many built-ins. */
export class DeferredPredicates extends Map<Cell, Predicate> {
  /** What will add each missing predicate, by arity and then by name. */
  private readonly makers: (Map<string, () => void> | undefined)[] = [];
  private readonly namesInUse = new Set<string>();

  constructor(private readonly symbols: Symbols) {
    super();
  }

  defer(name: string, arity: number, make: () => void): void {
    if (this.namesInUse.has(name)) make();
    else (this.makers[arity] ??= new Map()).set(name, make);
  }

  override set(functor: Cell, predicate: Predicate): this {
    this.namesInUse.add(predicate.name);
    return super.set(functor, predicate);
  }

  override get(functor: Cell): Predicate | undefined {
    const known = super.get(functor);
    if (known) return known;
    const { symbols } = this;
    return this.make(symbols.atomName(symbols.nameOf(functor)), symbols.arityOf(functor))
      ? super.get(functor)
      : undefined;
  }

  override has(functor: Cell): boolean {
    return this.get(functor) !== undefined;
  }

  override keys(): MapIterator<Cell> {
    this.makeAll();
    return super.keys();
  }

  override values(): MapIterator<Predicate> {
    this.makeAll();
    return super.values();
  }

  override [Symbol.iterator](): MapIterator<[Cell, Predicate]> {
    this.makeAll();
    return super.entries();
  }

  private makeAll(): void {
    this.makers.forEach((byName, arity) => {
      for (const name of byName?.keys() ?? []) this.make(name, arity);
    });
  }

  private make(name: string, arity: number): boolean {
    const byName = this.makers[arity];
    const make = byName?.get(name);
    if (!byName || !make) return false;
    byName.delete(name);
    try {
      make();
    } catch (error) {
      // There was no memory for it this time.
      byName.set(name, make);
      throw error;
    }
    return true;
  }
}

import type { Cell, Symbols } from '@tabulog/terms';
import { LazyPredicates } from './lazy-predicates.js';
import type { Predicate } from './predicate.js';

/** The built-ins, of which few programs call many. */
export class DeferredPredicates extends LazyPredicates {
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

  protected makeAll(): void {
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

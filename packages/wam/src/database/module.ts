import type { Cell } from '@tabulog/terms';
import type { Predicate } from './predicate.js';

/** A name space of predicates. What it neither defines nor imports is looked up in its parent. */
export class Module {
  /** By functor. Those that are not `defined` have only been mentioned. */
  readonly predicates = new Map<Cell, Predicate>();
  readonly imports = new Map<Cell, Predicate>();

  constructor(
    readonly name: string,
    readonly atom: Cell,
    readonly parent: Module | undefined,
  ) {}

  /** The definition that a call from this module reaches. */
  find(functor: Cell): Predicate | undefined {
    const own = this.predicates.get(functor);
    if (own?.defined) return own;
    const imported = this.imports.get(functor);
    return imported?.defined ? imported : this.parent?.find(functor);
  }
}

import { payloadOf, type Cell } from '@tabulog/terms';
import type { Predicate } from './predicate.js';

type Predicates = Pick<Map<Cell, Predicate>, 'get' | 'has' | 'set' | 'keys' | 'values' | typeof Symbol.iterator>;

/** A name space of predicates. What it neither defines nor imports is looked up in its parent. */
export class Module {
  /** @internal */
  readonly imports = new Map<Cell, Predicate>();
  /** What `find` gave for the functors that have been called, by their payloads. @internal */
  readonly reached: (Predicate | undefined)[] = [];

  constructor(
    readonly name: string,
    /** @internal */
    readonly atom: Cell,
    /** @internal */
    readonly parent: Module | undefined,
    /** By functor. Those that are not `defined` have only been mentioned. @internal */
    public predicates: Predicates = new Map(),
  ) {}

  /** @internal */
  remember(functor: Cell, predicate: Predicate): this {
    // V8 would turn an array with a wide gap into a dictionary.
    while (this.reached.length < payloadOf(functor)) this.reached.push(undefined);
    this.reached[payloadOf(functor)] = predicate;
    return this;
  }

  /** @internal */
  forget(functor: Cell): void {
    if (payloadOf(functor) < this.reached.length) this.reached[payloadOf(functor)] = undefined;
  }

  /** The definition that a call from this module reaches. @internal */
  find(functor: Cell): Predicate | undefined {
    const own = this.predicates.get(functor);
    if (own?.defined) return own;
    const imported = this.imports.get(functor);
    return imported?.defined ? imported : this.parent?.find(functor);
  }
}

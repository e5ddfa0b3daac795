import { Operators } from '@tabulog/syntax';
import type { Term } from '@tabulog/terms';
import type { Machine, Predicate } from '@tabulog/wam';
import { Flags } from './flags.js';
import type { Host } from './host.js';
import { Library } from './library.js';

/** How text is read. Directives change it as a file loads. */
export interface SyntaxState {
  readonly operators: Operators;
  doubleQuotes: 'codes' | 'chars' | 'atom';
  readonly hilog: Set<string>;
  /** The table of `char_conversion/2`, while it is in force and not empty. */
  charConversion?: ReadonlyMap<string, string> | undefined;
}

/** Defines some built-ins on one engine. It should cost next to nothing until they are called. */
export type BuiltinGroup = (context: Context) => void;

/** @internal */
export interface Declaration {
  readonly predicate: Predicate;
  readonly kind: string;
  readonly undo: () => void;
  /** Throws if it cannot be undone or made again at present. */
  readonly requireIdle?: () => void;
}

/** What the built-ins of one engine share. */
export class Context {
  readonly flags = new Flags();
  readonly library: Library;
  /** @internal */
  readonly syntax: SyntaxState = { operators: new Operators(), doubleQuotes: 'codes', hilog: new Set() };
  /** The keys of `statistics/2` that have a single number as their value. @internal */
  readonly statistics = new Map<string, () => number>();
  /** Each adds to what `predicate_property/2` says of a predicate. @internal */
  readonly predicateProperties: ((predicate: Predicate) => readonly Term[])[] = [];
  /** Offered each option of `:- dynamic p/1 as Option`. Says whether it took it. @internal */
  onDynamicOption: ((predicate: Predicate, option: Term) => boolean) | undefined = undefined;
  /** Carries out `:- index(p/1, trie)` for a dynamic predicate. */
  onTrieIndex: ((predicate: Predicate) => void) | undefined = undefined;
  /** Told when `abolish/1` or an image has done away with a predicate. @internal */
  onAbolish: ((predicate: Predicate) => void) | undefined = undefined;
  /** Told of a declaration that is to be taken back when no loaded text makes it any more. @internal */
  onDeclare: ((declaration: Declaration) => void) | undefined = undefined;
  /** The argument of the `table` directive that would make a predicate what it is, if it is tabled. @internal */
  tableDeclaration: ((predicate: Predicate) => Term | undefined) | undefined = undefined;
  private readonly services = new Map<unknown, unknown>();

  /** @internal */
  constructor(
    readonly machine: Machine,
    readonly host: Host,
  ) {
    this.library = new Library(machine);
  }

  /** This engine's one instance of a class that several groups use, made when it is first asked for. @internal */
  service<Service>(kind: new (context: Context) => Service): Service {
    if (!this.services.has(kind)) this.services.set(kind, new kind(this));
    return this.services.get(kind) as Service;
  }
}

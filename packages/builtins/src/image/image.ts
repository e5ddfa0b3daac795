import { decodeTerm, type Cell } from '@tabulog/terms';
import { Limit, type ClauseStore, type Predicate } from '@tabulog/wam';
import type { Context } from '../context.js';
import { Definitions, qualifiedIndicator, staticProcedureError } from '../database/definitions.js';
import { Hilog } from '../loader/hilog.js';
import type { Load } from '../loader/load.js';
import { Sources } from '../loader/sources.js';
import { showTerm } from '../messages/describe-error.js';
import { Refusal, damaged, unseal } from './container.js';
import { Dictionary, Kind } from './dictionary.js';
import { planDeclaration, type Restoration } from './restore-declaration.js';
import { Runs } from './runs.js';
import { WordReader } from './words.js';

interface StoredPredicate {
  readonly module: Cell;
  readonly functor: Cell;
  readonly clauses: Runs;
}

/** An image that has been checked from end to end. Nothing of the program changes until `restore`. */
export class Image {
  private readonly dictionary: Dictionary;
  private readonly declarations: Restoration[] = [];
  private readonly predicates: StoredPredicate[] = [];

  constructor(
    private readonly context: Context,
    bytes: Uint8Array,
    name: string,
  ) {
    const { machine } = context;
    try {
      const input = new WordReader(unseal(bytes));
      this.dictionary = new Dictionary(input, machine.symbols);
      new Runs(machine, this.dictionary, input, 1).forEach(([declaration]) => {
        this.declarations.push(planDeclaration(context, decodeTerm(machine.heap, declaration)));
      });
      for (let left = input.natural(); left > 0; left--) this.predicates.push(this.readPredicate(input));
      if (input.at < input.words.length) throw damaged('something follows its last predicate');
    } catch (error) {
      throw error instanceof Refusal ? error.named(name) : error;
    }
  }

  restore(load: Load): void {
    const { context, dictionary } = this;
    const { machine } = context;
    const roots = { symbols: dictionary.keepSymbols.bind(dictionary) };
    machine.roots.push(roots);
    try {
      this.clearTheWay(load);
      for (const declare of this.declarations) {
        load.attempt(() => {
          declare(load);
        });
      }
      for (const { module, functor, clauses } of this.predicates) {
        this.fill(context.service(Definitions).declare(machine.database.moduleOf(module), functor), clauses, load);
      }
      context.service(Hilog).reconcile();
    } finally {
      machine.roots.splice(machine.roots.indexOf(roots), 1);
    }
  }

  private readPredicate(input: WordReader): StoredPredicate {
    const { context, dictionary } = this;
    const { machine } = context;
    const module = dictionary.entry(Kind.Atom, input.natural());
    const functor = dictionary.entry(Kind.Functor, input.natural());
    const arity = machine.symbols.arityOf(functor);
    if (arity > Limit.Arity || module === machine.database.system.atom) throw damaged('a predicate is impossible');
    const existing = this.existing(module, functor);
    if (existing && (existing.locked || !existing.clauses)) throw staticProcedureError(existing);
    if (!existing) context.service(Definitions).requireUnlocked(functor);
    return { module, functor, clauses: new Runs(machine, dictionary, input, arity) };
  }

  private existing(module: Cell, functor: Cell): Predicate | undefined {
    const predicate = this.context.machine.database.findModule(module)?.predicates.get(functor);
    return predicate?.defined ? predicate : undefined;
  }

  private clearTheWay(load: Load): void {
    const { context } = this;
    const definitions = context.service(Definitions);
    const sources = context.service(Sources);
    const lost = new Map<string, Predicate[]>();
    for (const { module, functor } of this.predicates) {
      const predicate = this.existing(module, functor);
      if (!predicate || definitions.multifile.has(predicate)) continue;
      const owner = sources.owners.get(predicate)?.name;
      if (owner !== undefined) (lost.get(owner) ?? lost.set(owner, []).get(owner))?.push(predicate);
      sources.owners.delete(predicate);
      sources.wipe(predicate);
      definitions.abolish(predicate);
    }
    for (const [owner, [first, ...others]] of lost) {
      const more = others.length > 0 ? ` and ${String(others.length)} more` : '';
      load.warn(`this replaces the definition of ${showTerm(context, qualifiedIndicator(first))}${more} in ${owner}`);
    }
  }

  private fill(predicate: Predicate, clauses: Runs, { source }: Load): void {
    const { context } = this;
    const { heap, symbols, resolution } = context.machine;
    const sources = context.service(Sources);
    const store = predicate.clauses as ClauseStore;
    const firstRow = store.lastRow + 1;
    if (predicate.foreignClauses) {
      clauses.forEach((args, body) => {
        const head = args.length > 0 ? heap.compound(predicate.functor, args) : symbols.nameOf(predicate.functor);
        resolution.addClause(predicate, head, body);
      });
    } else {
      clauses.addTo(store);
      resolution.noteChange(predicate);
    }
    if (context.service(Definitions).multifile.has(predicate)) sources.merge(predicate, firstRow, source);
    else if (source) sources.owners.set(predicate, source);
  }
}

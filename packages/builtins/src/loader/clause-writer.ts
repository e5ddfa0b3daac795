import { Compound, Known, encodeTerm, payloadOf, type Cell, type Term, type Variable } from '@tabulog/terms';
import type { Module, Predicate } from '@tabulog/wam';
import type { Context } from '../context.js';
import { ClauseParts } from '../database/clauses.js';
import { Definitions, qualifiedIndicator } from '../database/definitions.js';
import { showTerm } from '../messages/describe-error.js';
import { Grammar } from './grammar.js';
import { Hilog } from './hilog.js';
import { Sources, fingerprint, type Source } from './sources.js';

export interface WriterOptions {
  readonly source: Source | undefined;
  /** Makes every predicate dynamic, for `load_dyn/1`. */
  readonly dynamic: boolean;
  readonly warn: (message: string, style?: 'discontiguous') => void;
}

/** Puts the clauses of one load into their predicates. */
export class ClauseWriter {
  /** Those that have been given clauses. */
  readonly predicates = new Set<Predicate>();
  rules = 0;
  private readonly parts: ClauseParts;
  private readonly definitions: Definitions;
  private readonly hilog: Hilog;
  private readonly variables = new Map<Variable, Cell>();
  private readonly scattered = new Set<Predicate>();
  private last: Predicate | undefined = undefined;
  /** `last`, while a fact that is spelled like it is sure to belong to it. */
  private shortcut: Predicate | undefined = undefined;
  /** Where the clauses of `last` are recorded, if the source does not own it. */
  private fingerprints: number[] | undefined = undefined;

  constructor(
    private readonly context: Context,
    private readonly options: WriterOptions,
  ) {
    this.parts = new ClauseParts(context.machine);
    this.definitions = context.service(Definitions);
    this.hilog = context.service(Hilog);
  }

  add(clause: Term, module: Module, usesHilog: boolean): void {
    const { heap } = this.context.machine;
    const { shortcut } = this;
    const { top } = heap;
    try {
      const isNext =
        clause instanceof Compound && clause.name === shortcut?.name && clause.args.length === shortcut.arity;
      if (isNext && shortcut.module === module && shortcut.defined && !usesHilog) {
        this.store(shortcut, this.encodeFact(clause, shortcut.functor), Known.True);
      } else {
        this.addAny(this.encode(clause), module, usesHilog);
      }
    } finally {
      heap.top = top;
    }
  }

  private addAny(clause: Cell, module: Module, usesHilog: boolean): void {
    const { context, parts, hilog } = this;
    const { database, metaCall } = context.machine;
    const bare = database.unqualify(clause, module);
    module = database.qualifier;
    parts.read(context.service(Grammar).translateRule(bare), module);
    if (parts.body !== Known.True) {
      metaCall.bodies.prepare(parts.body);
      this.rules++;
    }
    const isHilog = hilog.claim(parts, usesHilog, this.options.dynamic);
    const predicate = this.definitions.declare(parts.module, parts.functor);
    if (predicate !== this.last || predicate.clauses?.size === 0) this.turnTo(predicate);
    this.shortcut = isHilog ? undefined : predicate;
    const body = parts.bodyFor(predicate.module);
    this.store(predicate, parts.head, usesHilog ? hilog.specializeCalls(predicate, body) : body);
  }

  private store(predicate: Predicate, head: Cell, body: Cell): void {
    this.context.machine.resolution.addClause(predicate, head, body);
    const { clauses, foreignClauses } = predicate;
    if (clauses && !foreignClauses) this.fingerprints?.push(fingerprint(clauses, clauses.lastRow));
  }

  private turnTo(predicate: Predicate): void {
    const { definitions } = this;
    const { source, dynamic, warn } = this.options;
    const isOpen = dynamic || predicate.dynamic || definitions.multifile.has(predicate);
    if (!this.predicates.has(predicate)) {
      this.begin(predicate, isOpen);
    } else if (!isOpen && !definitions.discontiguous.has(predicate) && !this.scattered.has(predicate)) {
      this.scattered.add(predicate);
      const name = this.show(predicate);
      warn(`the clauses of ${name} are not together; if that is meant, add :- discontiguous ${name}.`, 'discontiguous');
    }
    if (dynamic) definitions.makeDynamic(predicate);
    this.fingerprints = source?.contributions.get(predicate);
    this.last = predicate;
  }

  /** Before this load's first clause for a predicate. */
  private begin(predicate: Predicate, isOpen: boolean): void {
    const { context } = this;
    const { source, warn } = this.options;
    const sources = context.service(Sources);
    const imported = predicate.module.imports.get(predicate.functor);
    this.predicates.add(predicate);
    if (imported && imported.module !== context.machine.database.system) {
      warn(`this definition of ${this.show(predicate)} hides the one imported from ${imported.module.name}`);
    }
    if (!source) return;
    const owner = sources.owners.get(predicate);
    if (owner && !isOpen) {
      warn(
        `this replaces the definition of ${this.show(predicate)} in ${owner.name}; to add to it, declare it multifile`,
      );
      sources.wipe(predicate);
    }
    if (predicate.clauses?.size === 0 && !this.definitions.multifile.has(predicate))
      sources.owners.set(predicate, source);
    else source.contributions.set(predicate, []);
  }

  private encodeFact(fact: Compound, functor: Cell): Cell {
    const { heap, symbols } = this.context.machine;
    const { args } = fact;
    const head = heap.blankCompound(functor, args.length);
    for (let index = 0; index < args.length; index++) {
      const argument = args[index];
      let cell: Cell;
      if (typeof argument === 'string' && argument !== '[]') cell = symbols.atom(argument);
      else if (typeof argument === 'number' && Number.isSafeInteger(argument)) cell = symbols.integer(argument);
      else return this.encode(fact);
      heap.cells[payloadOf(head) + index] = cell;
    }
    return head;
  }

  private encode(term: Term): Cell {
    if (this.variables.size > 0) this.variables.clear();
    return encodeTerm(this.context.machine.heap, term, this.variables);
  }

  private show(predicate: Predicate): string {
    return showTerm(this.context, qualifiedIndicator(predicate));
  }
}

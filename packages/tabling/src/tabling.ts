import { Known, decodeTerm, permissionError, unify, type Cell, type PrologError, type Term } from '@tabulog/terms';
import type { TableDesign, TableGraph, TableSpace } from '@tabulog/tries';
import type { Label, Machine, Predicate, Step } from '@tabulog/wam';
import { Aggregates } from './aggregates.js';
import { AnswerFrames } from './answer-frames.js';
import { Answers } from './answers.js';
import { Calls } from './calls.js';
import { CompletedTables, type AnswerCompiler } from './completed.js';
import { Conditions, type ResidualClause } from './conditions.js';
import { Declarations } from './declarations.js';
import { Delays } from './delays.js';
import { tableGraph } from './inspection.js';
import { Dependencies } from './dependencies.js';
import { defineNegation } from './negation.js';
import { Counters, decodeLettered, type TraceEvent, type TraceKind } from './observation.js';
import { Reclamation } from './reclamation.js';
import { Relay } from './relay.js';
import { Reliances } from './reliances.js';
import type { Scheduler } from './scheduler.js';
import { SizeLimits } from './size-limits.js';
import { SubgoalFlag, Subgoals, type Subgoal, type TabledPredicate } from './subgoals.js';
import { defineTablePredicates } from './table-predicates.js';
import { defineTruthReports } from './truth-reports.js';

export interface TablingOptions {
  readonly tables: TableDesign;
  /** Store only the bindings of a call's variables, rather than whole answers. On unless set to false. */
  readonly factoring?: boolean | undefined;
  readonly compiledTries?: AnswerCompiler | undefined;
}

/** The tables of one engine, and the operations on them that every scheduler needs. */
export class Tabling {
  /** @internal */
  readonly space: TableSpace;
  /** @internal */
  readonly factoring: boolean;
  readonly counters = new Counters();
  readonly subgoals: Subgoals;
  /** @internal */
  readonly sizeLimits: SizeLimits;
  readonly calls: Calls;
  readonly answers: Answers;
  readonly completed: CompletedTables;
  readonly delays: Delays;
  readonly conditions: Conditions;
  readonly aggregates: Aggregates;
  /** @internal */
  readonly declarations: Declarations;
  /** @internal */
  readonly reclamation: Reclamation;
  /** @internal */
  readonly dependencies: Dependencies;
  /** @internal */
  readonly scheduler: Scheduler;
  readonly relay: Relay;
  /** @internal */
  readonly reliances: Reliances;
  /** @internal */
  readonly answerFrames: AnswerFrames;
  /** The row of the tabled clause that was entered last. */
  clauseRow = 0;
  listener: ((event: TraceEvent) => void) | undefined = undefined;
  /** A listener runs in the middle of an operation on the tables, so it may read them but not change them. @internal */
  isInListener = false;
  /**
   * What the listener threw. The host raises it between two steps, where unwinding is safe, and clears it.
   * @internal
   */
  listenerFailure: { readonly error: unknown } | undefined = undefined;
  private readonly unifyModed: Label;

  constructor(
    readonly machine: Machine,
    options: TablingOptions,
    createScheduler: (tabling: Tabling) => Scheduler,
  ) {
    const { heap } = machine;
    this.space = options.tables.create(heap);
    this.factoring = options.factoring ?? true;
    this.subgoals = new Subgoals(machine.budget);
    this.sizeLimits = new SizeLimits(heap);
    this.calls = new Calls(this);
    this.answers = new Answers(this);
    this.answerFrames = new AnswerFrames(this);
    this.completed = new CompletedTables(this, options.compiledTries?.(machine, this.space));
    this.delays = new Delays(this);
    this.conditions = new Conditions(this);
    this.aggregates = new Aggregates(this);
    this.declarations = new Declarations(this);
    this.reclamation = new Reclamation(this);
    this.dependencies = new Dependencies(this);
    this.relay = new Relay(this);
    this.reliances = new Reliances(this);
    this.unifyModed = machine.labels.define(
      () => {
        const slots = machine.popFrame();
        return unify(heap, heap.cells[slots], heap.cells[slots + 1]) ? machine.proceed() : machine.fail();
      },
      { frameSlots: 2 },
    );
    this.scheduler = createScheduler(this);
    machine.roots.push({
      symbols: (keep) => {
        this.space.keepSymbols(keep);
        this.conditions.keepSymbols(keep);
      },
    });
    defineNegation(this);
    defineTruthReports(this);
    defineTablePredicates(this);
  }

  /** The bytes that tables occupy: their terms, indexes, subgoal frames, conditions and compiled code. @internal */
  get bytes(): number {
    if (!this.isInListener) this.reclamation.reclaim();
    return this.space.bytes + this.subgoals.bytes + this.conditions.bytes + (this.completed.code?.bytes ?? 0);
  }

  predicateOf(subgoal: Subgoal): Predicate {
    return this.machine.database.predicates[this.subgoals.predicateId(subgoal)];
  }

  tabledOf(subgoal: Subgoal): TabledPredicate {
    return this.declarations.tabled.get(this.subgoals.predicateId(subgoal)) as TabledPredicate;
  }

  /** The step that takes calls to a tabled predicate. @internal */
  entryStep(tabled: TabledPredicate): Step {
    return () => {
      this.machine.fuel--;
      if (tabled.modes) this.freeModedArguments(tabled.modes);
      const subgoal = this.calls.lookUp(tabled);
      if (this.listener) this.trace('call', subgoal);
      const { factor } = this.calls;
      return this.subgoals.is(subgoal, SubgoalFlag.Complete)
        ? this.completed.read(subgoal, factor)
        : this.scheduler.call(subgoal, factor);
    };
  }

  /**
   * Prepares to run a subgoal's clauses on the call in the registers, whose factor is given. They get a copy of the
   * call, an empty delay list, and a continuation that adds an answer and nothing more.
   */
  readonly beginClauses = (subgoal: Subgoal, factor: Cell): void => {
    const { subgoals } = this;
    const ownFactor = this.calls.detach(factor, subgoals.width(subgoal), this.predicateOf(subgoal).arity);
    if (subgoals.is(subgoal, SubgoalFlag.Moded))
      this.aggregates.begin(subgoal, ownFactor, this.tabledOf(subgoal).modes ?? []);
    this.delays.list = Known.Nil;
    this.answerFrames.begin(subgoal, ownFactor);
    this.measureStacks();
  };

  /** Must be called before all of a subgoal's clauses are run again, with its answers kept. */
  prepareToRepeat(subgoal: Subgoal): void {
    this.aggregates.repeat(subgoal);
    this.conditions.reopen(subgoal);
  }

  /** Ends a scheduler's `demand`. It must be the last thing that the step does. */
  demanded(): Label {
    // Run in the same step, so that the subgoal cannot be abolished in between.
    const continuation = this.machine.proceed();
    return this.machine.labels.steps[continuation](continuation);
  }

  /** Marks a subgoal that has left the completion stack, and whose answers are settled, as complete. @internal */
  complete(subgoal: Subgoal): void {
    const { subgoals } = this;
    subgoals.mark(subgoal, SubgoalFlag.Complete);
    this.reliances.forget(subgoal);
    if (subgoals.is(subgoal, SubgoalFlag.Moded)) this.aggregates.end(subgoal);
    if (subgoals.position(subgoal) !== 0) return;
    if (this.listener) this.trace('complete', subgoal);
    if (subgoals.is(subgoal, SubgoalFlag.Doomed)) this.reclamation.retire(subgoal);
  }

  /** Disposes of a subgoal that has left the completion stack before its evaluation was over. */
  abandon(subgoal: Subgoal): void {
    if (this.subgoals.is(subgoal, SubgoalFlag.Complete)) this.complete(subgoal);
    else this.reclamation.drop(subgoal);
  }

  /** The clauses that the literals delayed by the running derivation rest on, directly or not. @internal */
  residualProgram(): ResidualClause[] {
    return this.conditions.reachableFrom(this.delays.literals());
  }

  /** Whether a cut, `\+` or `findall/3` takes the success or failure of the current call as final. */
  isOutcomeFinal(): boolean {
    const frame = this.machine.cuttingFrame();
    return frame !== Known.Nil && !this.disarmLastCut(frame);
  }

  /**
   * A cut that ends the proof of a ground subgoal can be left out, since any other proof gives the same answer.
   * @internal
   */
  disarmLastCut(frame: Cell): boolean {
    const { machine } = this;
    const { traits } = machine.labels;
    const root = machine.parentOf(frame);
    const endsProof = traits[machine.labelOf(frame)].cutsLast && traits[machine.labelOf(root)].escape;
    if (!endsProof || !this.subgoals.is(this.answerFrames.subgoal(root), SubgoalFlag.Ground)) return false;
    machine.disarmCuts(frame);
    return true;
  }

  /**
   * The error for a table that has changed since a cut, `\+` or `findall/3` acted on it. All tables are abolished,
   * since any that was completed meanwhile may rest on the mistake.
   */
  lateAnswerError(subgoal: Subgoal): PrologError {
    const goal = this.goalTerm(subgoal);
    this.reclamation.abolishAll();
    const advice =
      'a cut, if-then-else, \\+ or findall/3 depends on this table while it is still being filled; ' +
      'use tnot/1 for negation, and tfindall/3 on a table that does not depend on its caller';
    return permissionError('cut', 'incomplete_table', goal, advice);
  }

  measureStacks(): void {
    const { heap, choices } = this.machine;
    const bytes = (heap.top + heap.trailTop + choices.top) * Int32Array.BYTES_PER_ELEMENT + this.scheduler.stackBytes;
    if (bytes > this.counters.peakStackBytes) this.counters.peakStackBytes = bytes;
  }

  /** At most `maxNodes` nodes of the tables as they are stored. @internal */
  inspect(format: (term: Term) => string, maxNodes: number): TableGraph {
    return tableGraph(this, format, maxNodes);
  }

  goalTerm(subgoal: Subgoal): Term {
    return decodeTerm(this.machine.heap, this.calls.goal(subgoal));
  }

  /** Tells the listener. Callers check that there is one first, so that tracing is free when it is off. */
  trace(kind: TraceKind, subgoal: Subgoal, detail?: Cell, conditional?: boolean): void {
    const { heap } = this.machine;
    const goal = decodeLettered(heap, this.calls.goal(subgoal));
    const term = detail === undefined ? undefined : decodeLettered(heap, detail);
    const event = { kind, subgoal, goal, caller: this.answerFrames.runningSubgoal(), term, conditional };
    if (this.listenerFailure) return;
    this.isInListener = true;
    try {
      this.listener?.(event);
    } catch (error) {
      this.listenerFailure = { error };
      this.machine.interrupt();
    } finally {
      this.isInListener = false;
    }
  }

  /** The table is asked for the best value, which is only then unified with what the caller gave. */
  private freeModedArguments(modes: NonNullable<TabledPredicate['modes']>): void {
    const { machine } = this;
    const { heap, args } = machine;
    modes.forEach((mode, index) => {
      if (!mode) return;
      const best = heap.newVariable();
      const slots = machine.pushFrame(this.unifyModed, 2);
      heap.cells[slots] = args[index];
      heap.cells[slots + 1] = args[index] = best;
    });
  }
}

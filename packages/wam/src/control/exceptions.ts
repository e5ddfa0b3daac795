import {
  Arena,
  Compound,
  Known,
  PrologError,
  Variable,
  compound,
  decodeTerm,
  encodeTerm,
  loadImage,
  payloadOf,
  resourceError,
  resourceOf,
  saveImage,
  unifiable,
  unify,
  type Cell,
  type Term,
} from '@tabulog/terms';
import { PruneCause, type Label } from '../runtime/labels.js';
import { Choice, Frame } from '../runtime/layout.js';
import type { Machine } from '../runtime/machine.js';

/** Ends the query whatever `catch/3` calls are active: for limits, interrupts and `halt/1`. */
export class UncatchableError extends PrologError {
  override name = 'UncatchableError';
}

/** When memory has run out, the ball that says so and the cleanup goals still need some. */
const OVERDRAFT_BYTES = 1 << 18;

/** The slots of the frame that marks an active `catch/3`. */
const enum Catch {
  /**
   * A variable bound on entry. Its trail entry shows how far to undo, even in a resumed computation whose choice
   * point is long gone.
   */
  Marker,
  Catcher,
  Recovery,
  Size,
}

/** `catch/3` and `throw/1`. A catch is active while its frame is part of the continuation. */
export class Exceptions {
  /** The continuation that leaves a `catch/3`. */
  readonly exit: Label;
  private readonly failThrough: Label;
  private readonly recovery: Label;
  private readonly balls: Arena;
  private readonly releaseMemory = (): void => {
    this.machine.releaseMemory();
  };

  constructor(private readonly machine: Machine) {
    const { labels } = machine;
    this.balls = new Arena(machine.budget, { purpose: 'exceptions', scratch: true });
    this.exit = labels.define(() => this.leave(), { frameSlots: Catch.Size });
    this.recovery = labels.define(() => machine.call(machine.args[0]), { arity: 1 });
    this.failThrough = labels.define(() => {
      machine.popChoice();
      return machine.fail();
    });
  }

  /** @internal */
  enter(goal: Cell, catcher: Cell, recovery: Cell): Label {
    const { machine } = this;
    const { heap } = machine;
    const marker = heap.newVariable();
    const slots = machine.pushFrame(this.exit, Catch.Size);
    heap.cells[slots + Catch.Marker] = marker;
    heap.cells[slots + Catch.Catcher] = catcher;
    heap.cells[slots + Catch.Recovery] = recovery;
    machine.pushChoice(this.failThrough, 0);
    heap.bind(marker, Known.Nil);
    return machine.call(goal);
  }

  /** For a step to return: throws a ball. @internal */
  raise(ball: Cell): Label {
    const { heap } = this.machine;
    // A cleanup goal may throw and catch while this ball is in flight, so the ball leaves the shared arena.
    this.balls.top = 0;
    saveImage(heap, this.balls, [ball], 1);
    const image = this.balls.cells.slice(0, this.balls.top);
    const build = (): Cell => {
      const root = loadImage(heap, image, 0);
      return heap.cells[root];
    };
    const label = this.unwind(build);
    if (label !== undefined) return label;
    throw new Uncaught(new PrologError(decodeTerm(heap, build())));
  }

  /** Where to go on after a step threw `error`. Throws whatever the query does not catch. @internal */
  recover(error: unknown): Label {
    for (;;) {
      if (error instanceof Uncaught) throw error.error;
      // JavaScript reports a string, an array or a bigint that is too large in this way.
      if (error instanceof RangeError) error = resourceError('memory', error.message);
      if (!(error instanceof PrologError) || error instanceof UncatchableError) throw error;
      const term = this.withContext(error.term);
      const overdraft = resourceOf(term) === 'memory' ? OVERDRAFT_BYTES : 0;
      this.machine.budget.limit += overdraft;
      try {
        const label = this.unwind(() => encodeTerm(this.machine.heap, term));
        if (label !== undefined && overdraft > 0) this.machine.defer(this.releaseMemory);
        if (label !== undefined) return label;
        error = new Uncaught(Object.assign(error, { term }));
      } catch (secondError) {
        error = secondError;
      } finally {
        this.machine.budget.limit -= overdraft;
      }
    }
  }

  private leave(): Label {
    const { machine } = this;
    if (this.ownsNewestChoice(machine.frame)) machine.popChoice();
    machine.popFrame();
    return machine.proceed();
  }

  private ownsNewestChoice(frame: Cell): boolean {
    const { cells, top } = this.machine.choices;
    return cells[top + Choice.Alternative] === this.failThrough && cells[top + Choice.Frame] === frame;
  }

  private unwind(buildBall: () => Cell): Label | undefined {
    const { machine } = this;
    const { heap } = machine;
    while (machine.frame !== Known.Nil) {
      const { frame } = machine;
      const label = machine.labelOf(frame);
      const slots = machine.popFrame();
      const escape = machine.labels.traits[label].escape;
      if (escape) {
        const choice = escape(frame);
        machine.frame = machine.choices.cells[choice + Choice.Frame];
        machine.cut(machine.previousChoice(choice), PruneCause.Exception);
      } else if (label === this.exit) {
        this.returnToEntry(frame);
        const ball = buildBall();
        if (!unifiable(heap, ball, heap.cells[slots + Catch.Catcher])) continue;
        unify(heap, ball, heap.cells[slots + Catch.Catcher]);
        machine.args[0] = heap.cells[slots + Catch.Recovery];
        return this.recovery;
      }
    }
    machine.cut(machine.queries.base, PruneCause.Exception);
    machine.restore();
    return undefined;
  }

  /** Restores the state in which the `catch/3` of `frame` was called. */
  private returnToEntry(frame: Cell): void {
    const { machine } = this;
    const { heap } = machine;
    const marker = payloadOf(heap.cells[payloadOf(frame) + Frame.FirstSlot + Catch.Marker]);
    const entry = heap.trail.lastIndexOf(marker, heap.trailTop - 1);
    let choice = machine.choices.top;
    while (machine.choices.cells[choice + Choice.TrailTop] > entry) choice = machine.previousChoice(choice);
    machine.cut(choice, PruneCause.Exception);
    heap.undo(entry);
    if (this.ownsNewestChoice(frame)) {
      machine.restore();
      machine.popChoice();
    }
    machine.frame = machine.parentOf(frame);
  }

  /** Names the running built-in in an error term that leaves its context open. */
  private withContext(term: Term): Term {
    if (!(term instanceof Compound) || term.name !== 'error' || term.args.length !== 2) return term;
    const [formal, context] = term.args;
    if (!(context instanceof Compound) || context.name !== 'context' || !(context.args[0] instanceof Variable)) {
      return term;
    }
    // Memory runs out wherever it happens to, which need not be in a built-in.
    if (resourceOf(term) !== undefined) return term;
    const { indicator } = this.machine.database.predicates[this.machine.builtinId];
    return compound('error', formal, compound('context', indicator, context.args[1]));
  }
}

/** Carries an error for which the query's handlers have been searched already. */
class Uncaught extends Error {
  constructor(readonly error: PrologError) {
    super();
  }
}

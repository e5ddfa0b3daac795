/** The scheduler's fields in an entry of the completion stack. */
export const enum Entry {
  /** The consumers of this subgoal's answers. */
  FirstConsumer,
  /** The consumers that lie within this subgoal's clauses. */
  FirstOwned,
  Flags,
  /** The generator's choice point while it is on the stack, or 0. */
  Generator,
  Size,
}

export const enum EntryFlag {
  /** In the agenda. */
  Queued = 1,
  /** Its clauses were cut short, and must run again before it can complete. */
  Unfinished = 2,
}

/**
 * A context is a guarded choice point that says whose clause is running above it: a generator, a resumed consumer,
 * or, in batched scheduling, the caller to which a generator has forwarded an answer. All begin with these slots.
 */
export const enum Context {
  /** The subgoal whose answers are being read. */
  Subgoal,
  /** The context to return to, or 0. */
  Outer,
  /** The position of the subgoal whose clause is running, or 0 for the query itself. */
  Owner,
  Size,
}

export const enum Generator {
  /** The last answer given to the caller. */
  Cursor = Context.Size,
  /** 1 if the caller wants no answers, only the evaluation. */
  IsDemand,
  OuterEpoch,
  /** The leader's part of the agenda: where it starts, and the next item to take. */
  AgendaStart,
  AgendaHead,
  /** The position of the subgoal whose consumers the leader is feeding, and the next of them. */
  Feeding,
  NextConsumer,
  /** The caller's factor and delay list. */
  Factor,
  Delays,
  Size,
}

export const enum Resumed {
  Consumer = Context.Size,
  /** The answer after which the consumer yields to the others, or -1. */
  Limit,
  Factor,
  Size,
}

export const enum Forwarded {
  Generator = Context.Size,
  Size,
}

/** The choice point of a consumer that is taking the answers which were there when it was called. */
export const enum Reader {
  Subgoal,
  Cursor,
  Factor,
  Size,
}

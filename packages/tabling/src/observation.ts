import { Variable, decodeTerm, variablesOf, type Cell, type Heap, type Term } from '@tabulog/terms';

/** Running totals that mean the same under every scheduler and table design. */
export class Counters {
  /** Calls that were not yet in a table. */
  subgoals = 0;
  /** Answers that were not yet in their table. */
  answers = 0;
  repeatedAnswers = 0;
  /** Clauses of tabled predicates that got past their head and any tests that directly follow it. */
  clauseExecutions = 0;
  /** Consumers set aside to wait for answers. */
  suspensions = 0;
  /** Times that a waiting consumer was restored, to take one answer or more. */
  resumptions = 0;
  /** Further passes over clauses in search of a fixpoint. */
  rounds = 0;
  /** The most that the heap, the trail, the choice points and the scheduler's stacks held at any tabled call. */
  peakStackBytes = 0;
}

export type TraceKind =
  | 'subgoal'
  | 'call'
  | 'answer'
  | 'repeated-answer'
  | 'suspend'
  | 'resume'
  | 'looping-alternative'
  | 'round'
  | 'delay'
  | 'complete'
  | 'drop';

/** Something that happened to a subgoal. */
export interface TraceEvent {
  readonly kind: TraceKind;
  /** Identifies the subgoal until it is dropped or abolished. */
  readonly subgoal: number;
  readonly goal: Term;
  /** For `subgoal`, `call`, `suspend`, `resume` and `delay`: the subgoal whose clause is running, if any. */
  readonly caller?: number | undefined;
  /** The answer, the delayed literal or the looping clause. For a `call` that is negated, `tnot(Goal)`. */
  readonly term?: Term | undefined;
  /** For an answer: whether it rests on delayed literals, and so may turn out false or undefined. */
  readonly conditional?: boolean | undefined;
}

const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** A term whose variables are called `A`, `B` and so on, so that a trace does not depend on addresses. */
export function decodeLettered(heap: Heap, term: Cell): Term {
  const lettered = variablesOf(heap, term).map((cell, index): [Cell, Variable] => {
    const round = Math.floor(index / LETTERS.length);
    return [cell, new Variable(LETTERS[index % LETTERS.length] + (round === 0 ? '' : String(round)))];
  });
  return decodeTerm(heap, term, new Map(lettered));
}

/**
 * What every scheduler shares: subgoal frames, call and answer check/insert, the completion stack, declarations,
 * answer modes, and negation under the well-founded semantics.
 *
 * - subgoal: a tabled call, up to the naming of its variables
 * - generator: the call that runs a subgoal's clauses; consumer: a call that only takes its answers
 * - substitution factor: the variables of a call, whose bindings are all that an answer stores
 * - component: subgoals that depend on one another and complete together; leader: the oldest of them
 * - conditional answer: one that rests on delayed literals; residual program: all such answers with their reasons
 */
export type { AnswerCompiler } from './completed.js';
export { CompletionStack } from './completion-stack.js';
export type { Counters, TraceEvent, TraceKind } from './observation.js';
export type { Scheduler, SchedulerDesign } from './scheduler.js';
export { END_OF_ANSWERS, SubgoalFlag, type Subgoal, type TabledPredicate } from './subgoals.js';
export { Tabling, type TablingOptions } from './tabling.js';

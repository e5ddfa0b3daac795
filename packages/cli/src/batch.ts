import { answerToJson, answerToText, residualClauses } from './answers.js';
import type { Command } from './command.js';
import type { Session } from './session.js';
import { Status } from './status.js';

/** Runs the goals and the queries in order. A goal that fails ends the run, since those after it may rely on it. */
export function runTasks(session: Session, command: Command): Status {
  let status = Status.Success;
  for (const { kind, text } of command.tasks) {
    if (kind === 'goal' && !runGoal(session, text)) return Status.Failure;
    if (kind === 'query' && !printAnswers(session, text, command)) status = Status.Failure;
  }
  return status;
}

function runGoal({ engine, output, watch }: Session, goal: string): boolean {
  const answer = engine.query(goal, { signal: watch.signal }).first();
  if (answer?.truth === 'true') return true;
  output.message(`warning: the goal ${answer ? 'is undefined, neither true nor false' : 'failed'}: ${goal.trim()}`);
  return false;
}

/** Prints a line for each answer, and returns whether there was one. */
export function printAnswers({ engine, output, watch }: Session, query: string, { json, residual }: Command): boolean {
  let isAnswered = false;
  for (const answer of engine.query(query, { signal: watch.signal, residual })) {
    isAnswered = true;
    output.line(json ? answerToJson(engine, answer) : answerToText(engine, answer));
    if (residual && !json) for (const clause of residualClauses(engine, answer)) output.line(`%   ${clause}`);
  }
  if (!isAnswered && !json) output.line('false');
  return isAnswered;
}

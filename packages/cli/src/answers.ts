import { Variable, type Answer, type Engine, type Term } from 'tabulog';
import { termToJson } from './json.js';
import { nameVariables } from './variables.js';

/** The right side of `=`. */
const VALUE_PRIORITY = 699;

/** A free variable goes by the name of the first query variable that holds it. */
function namesOf({ bindings }: Answer): Map<Variable, string> {
  const names = new Map<Variable, string>();
  for (const [name, value] of Object.entries(bindings)) {
    if (value instanceof Variable && !names.has(value)) names.set(value, name);
  }
  return nameVariables(Object.values(bindings), names);
}

/** An answer as a goal that says the same: `X = a, Y = b`, or `X = a, undefined`, or `true`. */
export function answerToText(engine: Engine, answer: Answer): string {
  const variableNames = namesOf(answer);
  const parts: string[] = [];
  for (const [name, value] of Object.entries(answer.bindings)) {
    const text = engine.format(value, { priority: VALUE_PRIORITY, variableNames });
    if (text !== name) parts.push(`${name} = ${text}`);
  }
  if (parts.length === 0 || answer.truth !== 'true') parts.push(answer.truth);
  return parts.join(', ');
}

/** The clauses that leave an answer undefined, if the query asked for them. */
export function residualClauses(engine: Engine, { residual = [] }: Answer): string[] {
  return residual.map((clause) => `${engine.format(clause, { variableNames: nameVariables([clause]) })}.`);
}

export function answerToJson(engine: Engine, answer: Answer): string {
  const names = namesOf(answer);
  const pair = ([name, value]: [string, Term]): string => `${JSON.stringify(name)}:${termToJson(value, names)}`;
  const residual = answer.residual ? `,"residual":${JSON.stringify(residualClauses(engine, answer))}` : '';
  return `{"bindings":{${Object.entries(answer.bindings).map(pair).join(',')}},"truth":"${answer.truth}"${residual}}`;
}

import type { Term } from '@tabulog/terms';
import {
  Operators,
  PrologSyntaxError,
  Reader,
  parseTerm,
  writeTerm,
  type OperatorType,
  type ReadOptions,
} from '@tabulog/syntax';

export function read(text: string, options?: ReadOptions): Term {
  return parseTerm(text, options).term;
}

/** Functional notation, which shows how a term is nested. */
export function canonical(term: Term): string {
  return writeTerm(term, { quoted: true, ignoreOps: true });
}

export function operatorsWith(...definitions: (readonly [number, OperatorType, string])[]): Operators {
  const operators = new Operators();
  for (const definition of definitions) operators.define(...definition);
  return operators;
}

/** Every clause of a text in functional notation, with the errors in their places. */
export function readAll(text: string, options?: ReadOptions): (string | PrologSyntaxError)[] {
  const reader = new Reader(text, options);
  const results: (string | PrologSyntaxError)[] = [];
  for (;;) {
    try {
      const clause = reader.read();
      if (!clause) return results;
      results.push(canonical(clause.term));
    } catch (error) {
      if (!(error instanceof PrologSyntaxError)) throw error;
      results.push(error);
    }
  }
}

export function firstError(text: string, options?: ReadOptions): PrologSyntaxError {
  const error = readAll(text, options).find((result) => result instanceof PrologSyntaxError);
  if (!error) throw new Error(`no syntax error in ${text}`);
  return error;
}

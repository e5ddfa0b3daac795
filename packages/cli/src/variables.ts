import { Compound, Variable, type Term } from 'tabulog';

const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** Adds `_A`, `_B` and so on for the variables that have no name yet, so that output does not depend on addresses. */
export function nameVariables(terms: readonly Term[], names = new Map<Variable, string>()): Map<Variable, string> {
  const waiting: Term[] = [terms];
  let count = 0;
  for (let term = waiting.pop(); term !== undefined; term = waiting.pop()) {
    if (term instanceof Variable && !names.has(term)) {
      const round = Math.floor(count / LETTERS.length);
      names.set(term, `_${LETTERS[count++ % LETTERS.length]}${round === 0 ? '' : String(round)}`);
    }
    const parts = term instanceof Compound ? term.args : term;
    if (Array.isArray(parts)) for (let at = parts.length - 1; at >= 0; at--) waiting.push(parts[at] as Term);
  }
  return names;
}

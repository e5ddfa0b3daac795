import { Compound, Variable, type Answer, type Engine, type Term, type WriteOptions } from 'tabulog';
import { shorten } from '../text.js';

const MAX_DEPTH = 20;
const MAX_LENGTH = 400;
/** That of an operand of `=`. */
const BINDING_PRIORITY = 699;

export function termText(engine: Engine, term: Term, options: WriteOptions = {}): string {
  return shorten(engine.format(term, { maxDepth: MAX_DEPTH, ...options }), MAX_LENGTH);
}

export function clauseText(engine: Engine, clause: Term): string {
  const parts = clause instanceof Compound && clause.name === ':-' ? clause.args : [clause];
  return parts.map((part) => termText(engine, part)).join(' :- ');
}

/** Variables that stay unbound are left out, so the text may be empty. */
export function bindingsText(engine: Engine, { bindings }: Answer): string {
  const variableNames = new Map<Variable, string>();
  const bound = Object.entries(bindings).filter(([name, value]) => {
    if (!(value instanceof Variable) || variableNames.has(value)) return true;
    variableNames.set(value, name);
    return false;
  });
  const options = { priority: BINDING_PRIORITY, variableNames };
  return bound.map(([name, value]) => `${name} = ${termText(engine, value, options)}`).join(', ');
}

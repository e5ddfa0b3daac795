import { Compound, Variable, isList, type Term } from '@tabulog/terms';
import { letterName } from './atomic.js';

/** Gives each variable its own name where that is free, and a numbered one where it is not. */
export class DistinctNames {
  private readonly names = new Map<Variable, string>();
  private readonly taken: Set<string>;
  private count = 0;

  constructor(reserved: Iterable<string> = []) {
    this.taken = new Set(reserved).add('_').add('');
  }

  of(variable: Variable): string {
    let name = this.names.get(variable);
    if (name !== undefined) return name;
    name = variable.name;
    while (this.taken.has(name)) name = `_${String(++this.count)}`;
    this.taken.add(name);
    this.names.set(variable, name);
    return name;
  }
}

/** The index of a `'$VAR'(Index)` term. */
export function variableNumber({ name, args }: Compound): number | bigint | undefined {
  if (name !== '$VAR' || args.length !== 1) return undefined;
  const [index] = args;
  const isInteger = typeof index === 'bigint' || (typeof index === 'number' && Number.isSafeInteger(index));
  return isInteger && index >= 0 ? index : undefined;
}

/** Adds to the `given` names: `_` for a singleton, and otherwise the first letter that the term does not use. */
export function letterNames(term: Term, given: ReadonlyMap<Variable, string> = new Map()): Map<Variable, string> {
  const taken = new Set(given.values());
  const isRepeated = new Map<Variable, boolean>();
  const pending = [term];
  for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
    if (part instanceof Variable) isRepeated.set(part, isRepeated.has(part));
    const number = part instanceof Compound ? variableNumber(part) : undefined;
    if (number !== undefined) taken.add(letterName(number));
    const children = part instanceof Compound ? part.args : isList(part) ? part : [];
    for (let index = children.length - 1; index >= 0; index--) pending.push(children[index]);
  }

  const names = new Map(given);
  let next = 0;
  for (const [variable, repeated] of isRepeated) {
    if (names.has(variable)) continue;
    while (taken.has(letterName(next))) next++;
    names.set(variable, repeated ? letterName(next++) : '_');
  }
  return names;
}

/** A logic variable. Two occurrences are the same variable when they are the same object. */
export class Variable {
  constructor(readonly name: string = '_') {}
}

/** A name applied to one or more arguments. */
export class Compound {
  constructor(
    readonly name: string,
    readonly args: readonly Term[],
  ) {}
}

/** A float that a bare number would pass off as an integer, such as `1.0`. */
export class Float {
  constructor(readonly value: number) {}
}

/**
 * A Prolog term as a plain JavaScript value.
 *
 * - A string is an atom. The string `'[]'` stays a string: the empty list is the empty array.
 * - A safe integer or a bigint is an integer. Any other number, or a `Float`, is a float.
 * - An array is a proper list. A list with another tail is a chain of `'.'/2` compounds.
 */
export type Term = string | number | bigint | Float | Variable | Compound | readonly Term[];

export function isList(term: Term): term is readonly Term[] {
  return Array.isArray(term);
}

export function compound(name: string, ...args: Term[]): Compound {
  return new Compound(name, args);
}

/** The term for a float: a bare number unless that would read as an integer. */
export function floatTerm(value: number): number | Float {
  return Number.isSafeInteger(value) ? new Float(value) : value;
}

/** The term for an integer: a number unless it would lose digits. */
export function integerTerm(value: bigint): number | bigint {
  const rounded = Number(value);
  return Number.isSafeInteger(rounded) ? rounded : value;
}

/** The list `[...items | tail]`. */
export function listTerm(items: readonly Term[], tail: Term): Term {
  if (isList(tail)) return tail.length === 0 ? items : items.concat(tail);
  return items.reduceRight<Term>((rest, item) => new Compound('.', [item, rest]), tail);
}

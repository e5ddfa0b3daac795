/** A whole number from 0 up to, but not including, the bound. */
export type Choose = (bound: number) => number;

export function seeded(seed: number): Choose {
  let state = seed | 0;
  return (bound) => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97) >>> 8) % bound;
  };
}

export function oneOf<Item>(choose: Choose, items: readonly Item[]): Item {
  return items[choose(items.length)];
}

export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

export interface Relation {
  readonly name: string;
  readonly isTabled: boolean;
  /** A relation calls only those of its own layer and below. */
  readonly layer: number;
  /** For each argument, the text that surrounds it everywhere, with `#` for the argument. */
  readonly wrappers: readonly string[];
}

/** Each argument is a constant, or one of the `VARIABLES`. */
export interface Atom {
  readonly relation: Relation;
  readonly args: readonly string[];
}

export interface Literal {
  /** `idle` always succeeds, whatever it does on the way. */
  readonly sense: 'positive' | 'negative' | 'idle';
  readonly atom: Atom;
  /** The goal as it is written, with `#` for the atom. */
  readonly form: string;
  /** Whether the atom's variables are bound to constants first. */
  readonly isGrounded: boolean;
}

export interface Rule {
  readonly head: Atom;
  readonly body: readonly Literal[];
}

/** A function-free program in disguise, whose meaning can be found by trying every instance of every rule. */
export interface Program {
  readonly constants: readonly string[];
  readonly relations: readonly Relation[];
  readonly rules: readonly Rule[];
}

export const VARIABLES: readonly string[] = ['X', 'Y', 'Z'];

export function variablesIn(atoms: readonly Atom[]): string[] {
  return VARIABLES.filter((variable) => atoms.some(({ args }) => args.includes(variable)));
}

export function atomText({ relation, args }: Atom): string {
  const wrapped = args.map((argument, index) => relation.wrappers[index].replaceAll('#', argument));
  return args.length === 0 ? relation.name : `${relation.name}(${wrapped.join(',')})`;
}

/** Goals that bind the atom's variables to constants. */
export function grounding(atom: Atom): string[] {
  return variablesIn([atom]).map((variable) => `constant(${variable})`);
}

function ruleText({ head, body }: Rule): string {
  const goals = body.flatMap(({ atom, form, isGrounded }) => [
    ...(isGrounded ? grounding(atom) : []),
    form.replaceAll('#', atomText(atom)),
  ]);
  return goals.length === 0 ? `${atomText(head)}.` : `${atomText(head)} :- ${goals.join(', ')}.`;
}

/** `fuse` throws once, when it has been called as often as the global variable says. */
const SUPPORT = `fuse :- nb_getval(fuse, N), M is N - 1, nb_setval(fuse, M), ( M =:= 0 -> throw(blown) ; true ).
collected(Goal) :- findall(Goal, Goal, Goals), member(Goal, Goals).
:- nb_setval(fuse, 0).`;

export function programText({ constants, relations, rules }: Program): string {
  const definitions = relations.flatMap((relation) => {
    const own = rules.filter(({ head }) => head.relation === relation).map(ruleText);
    const indicator = `${relation.name}/${String(relation.wrappers.length)}`;
    return [relation.isTabled ? `:- table ${indicator}.` : `:- dynamic ${indicator}.`, ...own];
  });
  return [
    ':- style_check(-singleton).',
    ...definitions,
    constants.map((constant) => `constant(${constant}).`).join(' '),
    SUPPORT,
  ].join('\n');
}

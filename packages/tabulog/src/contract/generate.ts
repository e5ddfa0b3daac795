import {
  VARIABLES,
  oneOf,
  times,
  type Atom,
  type Choose,
  type Literal,
  type Program,
  type Relation,
} from './program.js';

/**
 * - `definite`: recursion alone
 * - `pruning`: also cuts, `\+` and `findall/3` over lower layers, exceptions anywhere, and collections of the heap
 * - `negation`: tabled negation anywhere
 * - `reckless`: `\+` anywhere, which may rightly end in an error
 */
export type Flavour = 'definite' | 'pruning' | 'negation' | 'reckless';

export interface Question {
  readonly atom: Atom;
  /** What happens before it is asked. */
  readonly prelude: 'nothing' | 'abandon' | 'abolish' | 'throw';
  /** How many answers are taken before the query is abandoned, or how many calls pass before the exception. */
  readonly patience: number;
}

export interface Trial {
  readonly flavour: Flavour;
  readonly program: Program;
  readonly questions: readonly Question[];
}

const CONSTANTS = [
  ['a', 'b'],
  ['a', 'b', 'c'],
  ['1', 'h(a)', '2.5'],
  ['[]', '[a]', '12345678901234567890'],
];
const WRAPPERS = ['#', '#', '#', '#', 'f(#)', '[#|t]', 'g(#,k(#))'];

type Form = readonly [sense: Literal['sense'], form: string, isGrounded: boolean];

const CALL: Form = ['positive', '#', false];
const NEGATION_AS_FAILURE: Form = ['negative', '\\+ #', true];
const OVER_LOWER_LAYERS: readonly Form[] = [
  NEGATION_AS_FAILURE,
  ['negative', '( # -> fail ; true )', true],
  ['negative', 'findall(x, #, [])', true],
  ['positive', 'once(#)', true],
  ['positive', 'collected(#)', false],
  ['idle', '\\+ \\+ ignore(#)', false],
  ['idle', '\\+ catch((#, throw(found)), found, fail)', false],
];
const UNSETTLING: readonly Form[] = [
  ['positive', '#, fuse', false],
  ['positive', 'fuse, #', false],
  ['positive', 'catch(#, blown, #)', false],
  ['positive', 'catch((#, fuse), blown, #)', false],
  ['positive', '#, garbage_collect', false],
  ['positive', 'call(#)', false],
  ['positive', '( fail ; # )', false],
];
const NEGATIONS: readonly Form[] = ['tnot(#)', 'tnot(#)', 'tnot(#)', 'tnot(#)', 'e_tnot(#)', 'not_exists(#)'].map(
  (form) => ['negative', form, true],
);

function chooseForm(choose: Choose, flavour: Flavour, caller: Relation, callee: Relation): Form {
  if (flavour === 'definite' || choose(5) < 3) return CALL;
  if (flavour === 'reckless') return choose(2) === 0 ? NEGATION_AS_FAILURE : CALL;
  if (flavour === 'pruning') return oneOf(choose, callee.layer < caller.layer ? OVER_LOWER_LAYERS : UNSETTLING);
  if (choose(10) === 0) return oneOf(choose, UNSETTLING);
  return callee.isTabled ? oneOf(choose, NEGATIONS) : ['negative', 'not_exists(#)', true];
}

export function randomTrial(choose: Choose, flavour: Flavour): Trial {
  const constants = oneOf(choose, CONSTANTS);
  const [arities, layers] = [1 + choose(3), 1 + choose(flavour === 'pruning' ? 3 : 2)];
  const relations = times(2 + choose(6), (index) => ({
    name: `p${String(index)}`,
    isTabled: index === 0 || choose(5) > 0,
    layer: index === 0 ? 0 : choose(layers),
    wrappers: times(choose(arities), () => oneOf(choose, WRAPPERS)),
  }));
  const atom = (relation: Relation, variablesInFive: number): Atom => ({
    relation,
    args: relation.wrappers.map(() => oneOf(choose, choose(5) < variablesInFive ? VARIABLES : constants)),
  });
  const literal = (caller: Relation): Literal => {
    // An untabled relation calls only tabled ones, so that every loop passes through a table.
    const callees = relations.filter(({ layer, isTabled }) => layer <= caller.layer && (isTabled || caller.isTabled));
    const callee = oneOf(choose, callees);
    const [sense, form, isGrounded] = chooseForm(choose, flavour, caller, callee);
    return { sense, form, isGrounded, atom: atom(callee, 4) };
  };
  const rules = relations.flatMap((relation) =>
    times(1 + choose(4), () => {
      const length = choose(relation.wrappers.length === 0 ? 8 : 3) === 0 ? 0 : 1 + choose(3);
      return { head: atom(relation, length === 0 ? 1 : 4), body: times(length, () => literal(relation)) };
    }),
  );
  const questions = times(2 + choose(4), () => ({
    atom: atom(oneOf(choose, relations), 4),
    prelude: oneOf(choose, ['nothing', 'abandon', 'abolish', 'throw'] as const),
    patience: 1 + choose(4),
  }));
  return { flavour, program: { constants, relations, rules }, questions };
}

import { atomText, variablesIn, type Atom, type Program } from './program.js';

interface GroundRule {
  readonly head: string;
  readonly positive: readonly string[];
  readonly negative: readonly string[];
}

/** Every way of giving constants to the variables of some atoms, each as a function from an atom to its text. */
export function instantiations(atoms: readonly Atom[], constants: readonly string[]): ((atom: Atom) => string)[] {
  let bindings = [new Map<string, string>()];
  for (const variable of variablesIn(atoms)) {
    bindings = bindings.flatMap((binding) => constants.map((constant) => new Map(binding).set(variable, constant)));
  }
  return bindings.map(
    (binding) =>
      ({ relation, args }) =>
        atomText({ relation, args: args.map((argument) => binding.get(argument) ?? argument) }),
  );
}

function groundRules({ rules, constants }: Program): GroundRule[] {
  return rules.flatMap(({ head, body }) =>
    instantiations([head, ...body.map(({ atom }) => atom)], constants).map((instance) => {
      const [positive, negative] = ['positive', 'negative'].map((wanted) =>
        body.filter(({ sense }) => sense === wanted).map(({ atom }) => instance(atom)),
      );
      return { head: instance(head), positive, negative };
    }),
  );
}

/** The least model, bottom-up, with the negation of an atom taken as true unless it is in `assumed`. */
function leastModel(rules: readonly GroundRule[], assumed: ReadonlySet<string>): Set<string> {
  const model = new Set<string>();
  const usable = rules.filter(({ negative }) => !negative.some((atom) => assumed.has(atom)));
  for (let size = -1; size < model.size;) {
    size = model.size;
    for (const { head, positive } of usable) if (positive.every((atom) => model.has(atom))) model.add(head);
  }
  return model;
}

/**
 * The atoms that are not false in the well-founded model. It shares nothing with the engine: see Van Gelder,
 * "The Alternating Fixpoint of Logic Programs with Negation".
 */
export function wellFoundedModel(program: Program): Map<string, 'true' | 'undefined'> {
  const rules = groundRules(program);
  for (let certain = new Set<string>(); ;) {
    const possible = leastModel(rules, certain);
    const next = leastModel(rules, possible);
    if (next.size === certain.size)
      return new Map([...possible].map((atom) => [atom, next.has(atom) ? 'true' : 'undefined']));
    certain = next;
  }
}

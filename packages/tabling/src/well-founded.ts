export const enum Truth {
  /** Not known yet, or, once the program is solved, undefined. */
  Unknown,
  True,
  False,
}

/** A ground atom of a residual program. */
export class Atom {
  truth = Truth.Unknown;
  /** Its rules that have no false literal. */
  liveRules = 0;
  rules: Rule[] = [];
  /** The rules whose bodies have this atom, and those that have its negation. */
  positiveUses: Rule[] = [];
  negativeUses: Rule[] = [];
  /** A live rule that could derive the atom without assuming it. An atom that can have none is unfounded. */
  support: Rule | undefined = undefined;
}

/** `head :- positive, not negative`, and something undefined besides if `tainted` is set. */
export class Rule {
  isDead = false;
  /** The literals not yet known to be true. */
  unproved: number;
  /** The positive literals whose atoms lack support. */
  unsupported: number;

  constructor(
    readonly head: Atom,
    positive: readonly Atom[],
    negative: readonly Atom[],
    tainted: boolean,
  ) {
    this.unproved = positive.length + negative.length + Number(tainted);
    this.unsupported = positive.length;
    head.rules.push(this);
    head.liveRules++;
    for (const atom of positive) atom.positiveUses.push(this);
    for (const atom of negative) atom.negativeUses.push(this);
  }
}

/**
 * Gives the atoms their values in the well-founded model, by simplification and the removal of unfounded sets.
 * Support is looked for again only where it has been lost, so long chains cost linear time.
 */
export function solveWellFounded(atoms: readonly Atom[]): void {
  const decided: Atom[] = [];
  let unsupported = [...atoms];
  const decide = (atom: Atom, truth: Truth): void => {
    if (atom.truth !== Truth.Unknown) return;
    atom.truth = truth;
    decided.push(atom);
  };

  for (const atom of atoms) if (atom.rules.some((rule) => rule.unproved === 0)) decide(atom, Truth.True);
  do {
    findSupport(unsupported);
    for (const atom of unsupported) if (!atom.support) decide(atom, Truth.False);
    const undermined: Atom[] = [];
    for (let atom = decided.pop(); atom; atom = decided.pop()) {
      const isTrue = atom.truth === Truth.True;
      for (const rule of isTrue ? atom.positiveUses : atom.negativeUses) {
        if (--rule.unproved === 0) decide(rule.head, Truth.True);
      }
      for (const rule of isTrue ? atom.negativeUses : atom.positiveUses) {
        if (rule.isDead) continue;
        rule.isDead = true;
        if (--rule.head.liveRules === 0) decide(rule.head, Truth.False);
        else if (rule.head.support === rule) undermined.push(rule.head);
      }
    }
    unsupported = withdrawSupport(undermined);
  } while (unsupported.length > 0);
}

/** Takes the support from undecided atoms, and from those that rest on them. Returns them all. */
function withdrawSupport(atoms: Atom[]): Atom[] {
  const withdrawn: Atom[] = [];
  for (let atom = atoms.pop(); atom; atom = atoms.pop()) {
    if (!atom.support || atom.truth !== Truth.Unknown) continue;
    atom.support = undefined;
    withdrawn.push(atom);
    for (const rule of atom.positiveUses) {
      rule.unsupported++;
      if (rule.head.support === rule) atoms.push(rule.head);
    }
  }
  return withdrawn;
}

function findSupport(atoms: readonly Atom[]): void {
  const ready = atoms.flatMap(({ rules }) => rules.filter((rule) => rule.unsupported === 0));
  for (let rule = ready.pop(); rule; rule = ready.pop()) {
    if (rule.isDead || rule.head.support) continue;
    rule.head.support = rule;
    for (const use of rule.head.positiveUses) if (--use.unsupported === 0) ready.push(use);
  }
}

/** Random molecules, and the hypotheses that an inductive learner would test on them. */
import { facts, random, range } from './text.js';

const ELEMENTS = ['c', 'c', 'c', 'h', 'h', 'o'];
const BOND_TYPES = 2;
const ATOMS = 24;
const RINGS = 4;
const SEED = 4242;

interface Molecule {
  readonly elements: readonly string[];
  /** Each bond is there in both directions. */
  readonly bonds: readonly (readonly [from: number, to: number, type: number])[];
}

/** A walk along bonds: the element at its start, and the type of bond and the element for each step. */
interface Hypothesis {
  readonly start: string;
  readonly steps: readonly (readonly [type: number, element: string])[];
}

export interface DataSet {
  /** molecule/1, atm/4, bond/4 and hypothesis/1, whose literals stand newest first. */
  readonly text: string;
  /** The number of ways in which some hypothesis matches some molecule. */
  readonly matches: () => number;
}

export function dataSet(count: number, depth: number): DataSet {
  const next = random(SEED);
  const molecules = range(count).map(() => randomMolecule(next));
  const hypotheses = refinements(depth);
  const name = (molecule: number, atom?: number): string => `m${[molecule, atom ?? []].flat().join('_')}`;
  const atoms = molecules.flatMap(({ elements }, id) =>
    elements.map((element, atom) => [name(id), name(id, atom), element, (next(200) / 1000).toFixed(3)]),
  );
  const bonds = molecules.flatMap((molecule, id) =>
    molecule.bonds.map(([from, to, type]) => [name(id), name(id, from), name(id, to), type]),
  );
  const bodies = hypotheses.map(({ start, steps }) => {
    const literals = [`start(${start})`, ...steps.map((step) => `bonded(${step.join(',')})`)];
    return [`[${literals.reverse().join(',')}]`];
  });
  const relations = { molecule: molecules.map((_, id) => [name(id)]), atm: atoms, bond: bonds, hypothesis: bodies };
  return {
    text: Object.entries(relations)
      .map(([relation, tuples]) => facts(relation, tuples))
      .join('\n'),
    matches: () => molecules.flatMap((molecule) => hypotheses.flatMap((each) => walkEnds(molecule, each))).length,
  };
}

/** A random tree, with a few more bonds that close rings. */
function randomMolecule(next: (bound: number) => number): Molecule {
  const branches = range(ATOMS - 1).map((atom) => [atom, Math.max(0, atom - 1 - next(3))]);
  const rings = range(RINGS).map((ring) => [5 * ring, 5 * ring - 5]);
  const bonds = [...branches, ...rings].flatMap(([from, to]): Molecule['bonds'] => {
    const type = 1 + next(BOND_TYPES);
    return [
      [from, to, type],
      [to, from, type],
    ];
  });
  return { elements: range(ATOMS).map(() => ELEMENTS[next(ELEMENTS.length)]), bonds };
}

/** Every hypothesis of up to `depth` steps, the more general first. */
function refinements(depth: number): Hypothesis[] {
  const elements = [...new Set(ELEMENTS)];
  const hypotheses: Hypothesis[] = elements.map((start) => ({ start, steps: [] }));
  for (const { start, steps } of hypotheses) {
    if (steps.length === depth) break;
    for (const type of range(BOND_TYPES)) {
      for (const element of elements) hypotheses.push({ start, steps: [...steps, [type, element]] });
    }
  }
  return hypotheses;
}

/** The last atom of each walk that matches. */
function walkEnds({ elements, bonds }: Molecule, { start, steps }: Hypothesis): number[] {
  let ends = [...elements.keys()].filter((atom) => elements[atom] === start);
  for (const [wanted, element] of steps) {
    ends = ends.flatMap((end) =>
      bonds
        .filter(([from, to, type]) => from === end && type === wanted && elements[to] === element)
        .map(([, to]) => to),
    );
  }
  return ends;
}

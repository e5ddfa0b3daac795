import {
  addRegisters,
  type Block,
  type Code,
  type Instruction,
  type Invocation,
  type Operand,
  type Predicate,
  type Register,
} from '@tabulog/wam';
import { commitsAfterNeck, neckLength } from './attempts.js';
import { comparisonOf, typeTestOf } from './builtin-writer.js';
import { weightOf } from './code-writer.js';

/** V8 is slow to optimise a large function, so heavier continuations are left as functions of their own. */
const MAX_RETURN_WEIGHT = 160;

/** The same for clauses. One that is left out also costs nothing until it is hot itself. */
const MAX_SHARED_WEIGHT = 32;

/** The clauses that stay out of their predicate's function, heaviest first, until what is left is light enough. */
export function outlined(clauses: readonly Block[]): Set<Block> {
  const found = new Set<Block>();
  let weight = clauses.reduce((sum, { code }) => sum + weightOf(code), 0);
  if (clauses.length <= 2) return found;
  for (const clause of [...clauses].sort((left, right) => weightOf(right.code) - weightOf(left.code))) {
    if (weight <= MAX_SHARED_WEIGHT) break;
    found.add(clause);
    weight -= weightOf(clause.code);
  }
  return found;
}

/** Whether a call to a predicate from its own clauses may skip its entry. */
export function canLoop({ dynamic, entry, resolution }: Predicate): boolean {
  return !dynamic && entry === resolution;
}

function flatten(code: Code): Instruction[] {
  return code.flatMap((step) => (step.op === 'branch' ? [...flatten(step.then), ...flatten(step.otherwise)] : [step]));
}

/** The continuations that the predicate's calls to itself return to. */
export function returnPoints(clauses: readonly Block[], predicate: Predicate): Block[] {
  const found: Block[] = [];
  const waiting = canLoop(predicate) ? [...clauses] : [];
  for (const { code } of waiting) {
    flatten(code).forEach((instruction, at, all) => {
      if (instruction.op !== 'allocate') return;
      const next = all.at(at + 1);
      if (next?.op === 'execute' && next.predicate === predicate) found.push(instruction.block);
      waiting.push(instruction.block);
    });
  }
  return found.reduce((weight, { code }) => weight + weightOf(code), 0) > MAX_RETURN_WEIGHT ? [] : found;
}

/** Whether the choice of a clause may depend on a register, which must then be dereferenced first. */
export function inspects({ code }: Block, register: Register): boolean {
  return code.some((instruction) =>
    instruction.op === 'get'
      ? instruction.register === register && instruction.term.kind !== 'register'
      : instruction.op === 'builtin' &&
        instruction.predicate.isTest &&
        addRegisters(instruction.args, new Set()).has(register),
  );
}

/** Whether only unification, tests and arithmetic come before the clause's cut. */
export function hasNeckCut({ code }: Block): boolean {
  const [first] = code;
  return first.op === 'getLevel' && commitsAfterNeck(code, first.register);
}

/** Whether the clause's neck may fail in a way that looking at its constants and functors does not foresee. */
export function mayFailUnforeseen({ code, inputs }: Block): boolean {
  const seen = new Set(inputs);
  const repeats = (term: Operand): boolean =>
    term.kind === 'structure'
      ? term.args.some(repeats)
      : term.kind === 'register' && seen.size === seen.add(term.register).size;
  return code.slice(0, neckLength(code)).some((instruction) => {
    if (instruction.op === 'get') return repeats(instruction.term);
    return (
      instruction.op === 'builtin' &&
      instruction.predicate.isTest &&
      !(typeTestOf(instruction) ?? comparisonOf(instruction))
    );
  });
}

/** What a call must satisfy for a clause, as far as can be learnt without running it. */
export interface Demands {
  /** For each argument, the term that it must match, if any. */
  readonly patterns: readonly (Operand | undefined)[];
  /** The type tests and comparisons that come first in the body. */
  readonly guards: Invocation[];
}

export function demandsOf({ inputs, code }: Block): Demands {
  const patterns: (Operand | undefined)[] = [];
  const guards: Invocation[] = [];
  for (const instruction of code) {
    if (instruction.op === 'builtin' && (typeTestOf(instruction) ?? comparisonOf(instruction))) {
      guards.push(instruction);
    } else if (instruction.op === 'get' && guards.length === 0) {
      if (inputs.includes(instruction.register)) patterns[inputs.indexOf(instruction.register)] ??= instruction.term;
    } else if (instruction.op !== 'getLevel') {
      break;
    }
  }
  return { patterns, guards };
}

/** The constant or the functor of a pattern. */
export function keyOf(term: Operand | undefined): number | undefined {
  return term?.kind === 'constant' ? term.cell : term?.kind === 'structure' ? term.functor : undefined;
}

/** Whether each clause has a constant or functor of its own at an argument. */
export function isDecidedBy(clauses: readonly Block[], argument: number): boolean {
  const keys = new Set(clauses.map((clause) => keyOf(demandsOf(clause).patterns[argument])));
  return keys.size === clauses.length && !keys.has(undefined);
}

/** The code of a clause that has no rival, whose neck cut would remove nothing. */
export function unrivalled(clause: Block): Code {
  const cut = hasNeckCut(clause) ? neckLength(clause.code) : -1;
  return clause.code.filter((_, at) => at !== cut);
}

import { Tag } from '@tabulog/terms';
import { addRegisters, type Block, type Invocation, type Operand, type Register } from '@tabulog/wam';
import { Outcome, calculateSmall } from './arithmetic.js';
import { comparisonOf, hasAnyTag, typeTestOf } from './builtin-writer.js';
import { dereference, hasTag, js, payload, type Body, type Js } from './source.js';
import { hasFunctor } from './term-writer.js';

const MAX_DEPTH = 12;

/** What can be learnt about a clause without running it. */
interface Profile {
  readonly bit: number;
  /** For each argument, the term that it must match, if any. */
  readonly patterns: readonly (Operand | undefined)[];
  /** The type tests and comparisons that come first in the body. */
  readonly guards: readonly Invocation[];
  /** Locals for the registers that the guards read. Each is dereferenced, or 0 if it is not known yet. */
  readonly locals: Map<Register, Js>;
}

interface Demand {
  readonly clause: Profile;
  readonly term: Operand | undefined;
}

/**
 * Generates code that clears, in the local `candidates`, the bit of each clause that cannot succeed. It looks at
 * every argument, inside structures, and at guards, so a deterministic call finds out before any choice point.
 */
export function narrowCandidates(body: Body, clauses: readonly Block[], args: readonly Js[], guardsFrom: number): void {
  const profiles = clauses.map((clause, index) => profile(body, clause, args, index, index >= guardsFrom));
  args.forEach((argument, index) => {
    narrow(
      body,
      argument,
      profiles.map((clause) => ({ clause, term: clause.patterns[index] })),
      0,
    );
  });
  for (const clause of profiles) applyGuards(body, clause);
}

function profile(body: Body, { inputs, code }: Block, args: readonly Js[], index: number, useGuards: boolean): Profile {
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
  if (!useGuards) guards.length = 0;
  const registers = [
    ...addRegisters(
      guards.flatMap((guard) => guard.args),
      new Set(),
    ),
  ];
  const localOf = (register: Register): Js => body.local(args[inputs.indexOf(register)] ?? '0');
  return {
    bit: 1 << index,
    patterns,
    guards,
    locals: new Map(registers.map((register) => [register, localOf(register)])),
  };
}

function exclude(demands: readonly Demand[]): Js {
  const bits = demands.reduce((all, { clause }) => all | clause.bit, 0);
  return bits === 0 ? '' : js`candidates &= ${~bits};`;
}

function keyOf(term: Operand | undefined): number | undefined {
  return term?.kind === 'constant' ? term.cell : term?.kind === 'structure' ? term.functor : undefined;
}

/** `demands` has the clauses that are still possible where the dereferenced `local` is looked at. */
function narrow(body: Body, local: Js, demands: readonly Demand[], depth: number): void {
  const keyed = demands.filter(({ term }) => keyOf(term) !== undefined);
  if (keyed.length === 0) return;
  for (const key of new Set(keyed.map(({ term }) => keyOf(term) ?? 0))) {
    const matching = keyed.filter(({ term }) => keyOf(term) === key);
    const { term } = matching[0];
    body.emit(js`if (${term?.kind === 'structure' ? hasFunctor(local, key) : js`${local} === ${key}`}) {`);
    body.emit(exclude(keyed.filter((demand) => !matching.includes(demand))));
    if (term?.kind === 'structure' && depth < MAX_DEPTH) {
      const survivors = demands.filter((demand) => matching.includes(demand) || !keyed.includes(demand));
      for (let index = 0; index < term.args.length; index++) narrowInside(body, local, index, survivors, depth);
    }
    body.emit('} else');
  }
  body.emit(js`if (!(${hasTag(local, Tag.Ref)})) ${exclude(keyed)}`);
}

function narrowInside(body: Body, parent: Js, index: number, survivors: readonly Demand[], depth: number): void {
  // A clause without rivals needs no choice point, and finds out for itself whether it matches.
  if (survivors.length < 2) return;
  const demands = survivors.map(({ clause, term }) => ({
    clause,
    term: term?.kind === 'structure' ? term.args[index] : undefined,
  }));
  const targets = demands.flatMap(({ clause, term }) =>
    term?.kind === 'register' ? (clause.locals.get(term.register) ?? []) : [],
  );
  if (targets.length === 0 && demands.every(({ term }) => keyOf(term) === undefined)) return;
  const local = body.local(js`cells[${payload(parent)} + ${index}]`);
  body.emit(dereference(local), ...targets.map((target) => js`${target} = ${local};`));
  narrow(body, local, demands, depth + 1);
}

/** A guard is only looked at once those before it are known to hold, since they might raise an error instead. */
function applyGuards(body: Body, { bit, guards, locals }: Profile): void {
  const local = (register: Register): Js => locals.get(register) ?? '0';
  let open = 0;
  for (const guard of guards) {
    const comparison = comparisonOf(guard);
    const [subject] = guard.args;
    if (!comparison && subject.kind !== 'register') break;
    const outcome = body.local(js`${Outcome.Unknown}`);
    if (comparison) {
      body.emit(calculateSmall(body.script, comparison, local, outcome));
    } else if (subject.kind === 'register') {
      const cell = local(subject.register);
      const verdict = js`${hasAnyTag(cell, typeTestOf(guard) ?? [])} ? ${Outcome.True} : ${Outcome.False}`;
      body.emit(js`if (!(${hasTag(cell, Tag.Ref)})) ${outcome} = ${verdict};`);
    }
    body.emit(
      js`if (${outcome} === ${Outcome.False}) candidates &= ${~bit};`,
      js`else if (${outcome} === ${Outcome.True}) {`,
    );
    open++;
  }
  body.emit('}'.repeat(open));
}

import { Tag } from '@tabulog/terms';
import { addRegisters, type Block, type Operand, type Register } from '@tabulog/wam';
import { calculateSmall } from './arithmetic.js';
import { comparisonOf, hasAnyTag, typeTestOf } from './builtin-writer.js';
import { demandsOf, keyOf, type Demands } from './clause-shapes.js';
import { dereference, hasTag, js, payload, type Body, type Js } from './source.js';
import { hasKey } from './term-writer.js';

const MAX_DEPTH = 12;
/** A clause without rivals needs no choice point, and finds out for itself whether it matches. */
const STOP_AT_ONE = 'if ((candidates & (candidates - 1)) === 0) break narrowing;';

interface Profile extends Demands {
  readonly bit: number;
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
  body.emit('narrowing: {');
  args.forEach((argument, index) => {
    if (index > 0 && profiles.some(({ patterns }) => keyOf(patterns[index]) !== undefined)) body.emit(STOP_AT_ONE);
    narrow(
      body,
      argument,
      profiles.map((clause) => ({ clause, term: clause.patterns[index] })),
      0,
    );
  });
  if (profiles.some(({ guards }) => guards.length > 0)) body.emit(STOP_AT_ONE);
  for (const clause of profiles) applyGuards(body, clause);
  body.emit('}');
}

function profile(body: Body, clause: Block, args: readonly Js[], index: number, useGuards: boolean): Profile {
  const { inputs } = clause;
  const { patterns, guards } = demandsOf(clause);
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

/** `demands` has the clauses that are still possible where the dereferenced `local` is looked at. */
function narrow(body: Body, local: Js, demands: readonly Demand[], depth: number): void {
  const keyed = demands.filter(({ term }) => keyOf(term) !== undefined);
  if (keyed.length === 0) return;
  for (const key of new Set(keyed.map(({ term }) => keyOf(term) ?? 0))) {
    const matching = keyed.filter(({ term }) => keyOf(term) === key);
    const { term } = matching[0];
    body.emit(js`if (${hasKey(local, key)}) {`);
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
  if (survivors.length < 2) return;
  const demands = survivors.map(({ clause, term }) => ({
    clause,
    term: term?.kind === 'structure' ? term.args[index] : undefined,
  }));
  const targets = demands.flatMap(({ clause, term }) =>
    term?.kind === 'register' ? (clause.locals.get(term.register) ?? []) : [],
  );
  if (targets.length === 0 && demands.every(({ term }) => keyOf(term) === undefined)) return;
  if (index > 0) body.emit(STOP_AT_ONE);
  const local = body.local(js`cells[${payload(parent)} + ${index}]`);
  body.emit(dereference(local), ...targets.map((target) => js`${target} = ${local};`));
  narrow(body, local, demands, depth + 1);
}

/** A guard is only looked at once those before it are known to hold, since they might raise an error instead. */
function applyGuards(body: Body, { bit, guards, locals }: Profile): void {
  const local = (register: Register): Js => locals.get(register) ?? '0';
  const all = body.script.name('guards');
  if (guards.length > 0) body.emit(js`${all}: {`);
  for (const guard of guards) {
    const comparison = comparisonOf(guard);
    const [subject] = guard.args;
    const passed = body.script.name('guard');
    const decide = (holds: Js): Js => js`if (${holds}) break ${passed}; candidates &= ${~bit};`;
    body.emit(js`${passed}: {`);
    if (comparison) {
      body.emit(calculateSmall(body.script, comparison, local, decide));
    } else if (subject.kind === 'register') {
      const cell = local(subject.register);
      body.emit(js`if (!(${hasTag(cell, Tag.Ref)})) { ${decide(hasAnyTag(cell, typeTestOf(guard) ?? []))} }`);
    }
    body.emit(js`break ${all}; }`);
  }
  if (guards.length > 0) body.emit('}');
}

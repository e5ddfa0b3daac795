import { across, counted, figure, ratio, tallied } from '../../harness/define.js';
import type { Column, Experiment, Size } from '../../harness/experiment.js';
import { QUEENS, REVERSAL, TAK } from '../../inputs/programs.js';
import { facts, random, range, sum } from '../../inputs/text.js';

const SEED = 1994;
const TUPLES = { smoke: 20, quick: 10_000, paper: 200_000 };

/** Each tuple of r meets exactly one of s. */
function relations(count: number): Record<'r' | 's', number[][]> {
  const next = random(SEED);
  const relation = (): number[][] => range(count).map((key) => [key, 1 + next(count)]);
  return { r: relation(), s: relation() };
}

/** Table 3 has XSB, an emulator in C, at three times the time of Quintus, which was written in assembler. */
const EMULATED: Column = { ...ratio('emulated / compiled', 'emulated', 'compiled'), paper: () => 3 };
const DYNAMIC: Column = { ...ratio('dynamic / static', 'dynamic', 'compiled'), paper: () => 1 };

export const xsbJoin: Experiment = {
  name: 'xsb-join',
  title: 'Table 3: an indexed join of two relations',
  trials: (size) =>
    across(
      [{ tuples: TUPLES[size] }],
      {
        compiled: { jit: true, prefix: '' },
        emulated: { jit: false, prefix: '' },
        dynamic: { jit: true, prefix: ':- dynamic r/2, s/2.' },
      },
      ({ tuples }, { jit, prefix }) => {
        const { r, s } = relations(tuples);
        return {
          build: { jit },
          program: () => `${prefix}\njoin(X, Z) :- r(X, Y), s(Y, Z).\n${facts('r', r)}\n${facts('s', s)}`,
          phases: { time: { goal: 'join(_, _)' } },
          check: tallied('join(X, Z)', 'X * Z', () => [tuples, sum(r.map(([x, y]) => x * s[y - 1][1]))]),
        };
      },
    ),
  tables: [{ title: 'The whole join', columns: [figure('compiled, ms', 'compiled'), EMULATED, DYNAMIC] }],
  findings: [
    { claim: 'The lower the level of compilation, the faster the join', column: EMULATED, atLeast: 1.5 },
    { claim: 'Dynamic facts are as fast as static ones', column: DYNAMIC, atMost: 1.25 },
  ],
};

/** Goals with their known numbers of answers. */
function plainGoals(size: Size): Record<string, readonly [string, number]> {
  const isSmall = size === 'smoke';
  return {
    nrev: [`down(200, L), between(1, ${isSmall ? '1' : '20'}, _), rev(L, [1|_])`, isSmall ? 1 : 20],
    tak: [isSmall ? 'tak(6, 4, 2, 3)' : 'tak(18, 12, 6, 7)', 1],
    queens: isSmall ? ['down(6, Rows), place(Rows, [], _)', 4] : ['down(8, Rows), place(Rows, [], _)', 92],
  };
}

/** The paper says that it is usually under 10 percent. */
const WITH_TABLING: Column = { ...ratio('with tabling / bare', 'tabling', 'bare'), paper: () => 1.1 };
const OVER_FROZEN = ratio('over frozen stacks / bare', 'frozen', 'bare');

/** The second clause runs while the consumer in the first is suspended. */
const FREEZING = ':- table suspending/1.\nsuspending(X) :- suspending(X).\nsuspending(_) :- work, fail.';

export const xsbOverhead: Experiment = {
  name: 'xsb-overhead',
  title: 'Section 3.2: what support for tabling costs plain Prolog',
  trials: (size) => {
    const goals = plainGoals(size);
    const rows = Object.keys(goals).map((program) => ({ program }));
    return across(rows, { bare: 'bare', tabling: 'tabling', frozen: 'frozen' }, ({ program }, variant) => {
      const [goal, answers] = goals[program];
      const isFrozen = variant === 'frozen';
      return {
        build: variant === 'bare' ? ('bare' as const) : {},
        program: () => [REVERSAL, TAK, QUEENS, `work :- ${goal}.`, isFrozen ? FREEZING : ''].join('\n'),
        phases: { time: isFrozen ? { goal: 'suspending(_)', reset: 'abolish_all_tables' } : { goal: 'work' } },
        check: counted('work', () => answers),
      };
    });
  },
  tables: [{ title: 'Plain programs', columns: [figure('bare, ms', 'bare'), WITH_TABLING, OVER_FROZEN] }],
  findings: [
    { claim: 'Support for tabling costs plain Prolog little', column: WITH_TABLING, atMost: 1.1 },
    { claim: 'The same while a consumer is suspended', column: OVER_FROZEN, atMost: 1.1 },
  ],
};

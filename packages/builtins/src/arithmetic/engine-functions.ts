import { Layout } from '@tabulog/terms';
import type { Context } from '../context.js';
import { atLeast } from './integer-functions.js';
import { Kind, type Evaluable, type Evaluables } from './operands.js';
import { RandomSource } from './random.js';

function integer(read: () => number | bigint): Evaluable {
  return (operands, at) => {
    operands.setInteger(at, read());
  };
}

/** The functions that tell of one engine: its limits, its clock and its random numbers. */
export function engineFunctions(context: Context): Evaluables {
  return {
    'max_tagged_integer/0': integer(() => Layout.MaxSmall),
    'min_tagged_integer/0': integer(() => Layout.MinSmall),
    'max_integer/0': integer(() => 2n ** 63n - 1n),
    'min_integer/0': integer(() => -(2n ** 63n)),
    'realtime/0': integer(() => Math.floor(Date.now() / 1000)),
    'cputime/0': (operands, at) => {
      operands.setFloat(at, context.statistics.get('cputime')?.() ?? performance.now() / 1000);
    },
    'random_float/0': (operands, at) => {
      operands.setFloat(at, context.service(RandomSource).float());
    },
    'random/1': (operands, at) => {
      const source = context.service(RandomSource);
      const bound = operands.values[at];
      const isWord = operands.kindOf(at) === Kind.Safe && bound > 0 && bound >>> 0 === bound;
      operands.setInteger(at, isWord ? source.wordBelow(bound) : source.below(atLeast(1n, operands.bigint(at))));
    },
  };
}

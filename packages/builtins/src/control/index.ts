import type { BuiltinGroup } from '../context.js';
import { defineAggregate } from './aggregate.js';
import { defineBagof } from './bagof.js';
import { defineCalls } from './calls.js';
import { defineCleanup } from './cleanup.js';
import { ERRORS, MUST_BE } from './errors.js';
import { defineGlobals } from './globals.js';
import { defineIntegers } from './integers.js';
import { SEQUENCES } from './sequences.js';
import { defineTimeLimit } from './time-limit.js';

/** Calling goals, collecting their solutions, counting, global variables and raising errors. */
export const control: BuiltinGroup = (context) => {
  defineCalls(context.machine);
  defineCleanup(context.machine);
  defineIntegers(context.machine);
  defineBagof(context);
  defineAggregate(context);
  defineGlobals(context);
  defineTimeLimit(context);
  for (const source of [...SEQUENCES, ERRORS, MUST_BE]) context.library.add(source);
};

import type { BuiltinGroup } from '../context.js';
import { defineAssignment } from './assignment.js';
import { defineComparison } from './comparison.js';
import { defineHashing } from './hashing.js';
import { defineLength } from './length.js';
import { PREDSORT } from './predsort.js';
import { defineSorting } from './sorting.js';
import { defineStructure } from './structure.js';
import { defineTypeTests } from './type-tests.js';
import { defineUnification } from './unification.js';
import { defineVariables } from './variables.js';

/** Testing, comparing, taking apart, copying and sorting terms. */
export const termInspection: BuiltinGroup = ({ machine, library }) => {
  defineTypeTests(machine);
  defineUnification(machine);
  defineComparison(machine);
  defineStructure(machine);
  defineAssignment(machine);
  defineHashing(machine);
  defineVariables(machine);
  defineLength(machine);
  defineSorting(machine);
  library.add(PREDSORT);
};

import type { BuiltinGroup } from '../context.js';
import { defineCharacterTypes } from './character-types.js';
import { defineConcatenation } from './concatenation.js';
import { definePositions } from './positions.js';
import { defineSpelling } from './spelling.js';
import { defineStrings } from './strings.js';

/** Atoms and numbers as text. A character is a Unicode code point. */
export const text: BuiltinGroup = ({ machine }) => {
  defineSpelling(machine);
  defineConcatenation(machine);
  definePositions(machine);
  defineStrings(machine);
  defineCharacterTypes(machine);
};

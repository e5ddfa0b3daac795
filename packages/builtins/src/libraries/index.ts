import type { BuiltinGroup } from '../context.js';
import { APPLY } from './apply.js';
import { ASSOC } from './assoc.js';
import { GENSYM } from './gensym.js';
import { LISTS } from './lists.js';
import { memberchk } from './memberchk.js';
import { ORDSETS } from './ordsets.js';
import { PAIRS } from './pairs.js';
import { defineRandom } from './random.js';
import { XSB_MODULES } from './xsb.js';
import { YALL } from './yall.js';

/** The libraries. Nearly all are Prolog text, which is read when a program first needs it. */
export const libraries: BuiltinGroup = (context) => {
  const { database, heap } = context.machine;
  database.defineBuiltin('memberchk', 2, (wanted, list) => memberchk(heap, wanted, list));
  defineRandom(context);
  for (const source of [...LISTS, ...APPLY, PAIRS, ORDSETS, ...ASSOC, ...YALL, GENSYM, ...XSB_MODULES]) {
    context.library.add(source);
  }
};

import type { BuiltinGroup } from '../context.js';
import { CHUNKS } from './chunks.js';
import { DCG_BASICS } from './dcg-basics.js';
import { HEAPS } from './heaps.js';
import { MAIN } from './main.js';
import { RBTREES } from './rbtrees.js';
import { TERM_MAPPING } from './term-mapping.js';
import { UGRAPHS } from './ugraphs.js';

/** The libraries that few programs need. They are not among the standard groups, to keep applications' bundles small. */
export const extraLibraries: BuiltinGroup = (context) => {
  for (const source of [HEAPS, UGRAPHS, RBTREES, DCG_BASICS, TERM_MAPPING, CHUNKS, MAIN].flat())
    context.library.add(source);
};

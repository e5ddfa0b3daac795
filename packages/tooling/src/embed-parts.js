import { join } from 'node:path';
import { tidyBundle } from './inline/tidy-bundle.js';
import { root } from './workspace.js';

/**
 * The parts that are copied into the bundle of `tabulog`, which spares start-up a module for each. No class of theirs
 * reaches a user and no other package imports them, so nothing can tell a copy from the original.
 */
const EMBEDDED = /^@tabulog\/(slg|dra|jit|trie-codegen)$/;

/** esbuild's options for `tabulog`. The bundles of the parts must be up to date. */
export function embeddingOptions({ keepsNames }) {
  const setup = (build) => {
    build.onResolve({ filter: EMBEDDED }, ({ path }) => ({
      path: join(root, 'packages', EMBEDDED.exec(path)[1], 'dist', 'index.js'),
    }));
  };
  return {
    plugins: [{ name: 'embed', setup }],
    // The comments in the parts' bundles say what may be dropped.
    ignoreAnnotations: false,
    finish: (text) => tidyBundle(text, { minifies: !keepsNames }),
  };
}

import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { LibraryTexts } from '../compact-prolog.js';
import { filesBelow } from '../workspace.js';
import { relayedExports } from './relays.js';
import { entriesOf } from './sources.js';
import { tidyBundle } from './tidy-bundle.js';

/** esbuild's options for a package of the `sources`: it is bundled from its rewritten files, not from what tsc made. */
export function optimizedOptions(sources, current) {
  const { id, folder } = current;
  const names = sources.shortNamesOf(id);
  const libraries = new LibraryTexts(filesBelow(join(folder, 'src')).map((path) => readFileSync(path, 'utf8')));
  const relayed = relayedExports(id, (origin) => sources.valuesOf(origin));
  const setup = (build) => {
    const namespace = LibraryTexts.SPECIFIER;
    build.onResolve({ filter: new RegExp(`^${namespace}$`) }, ({ path }) => ({ path, namespace }));
    build.onLoad({ filter: /./, namespace }, () => ({ contents: libraries.module }));
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: libraries.without(sources.rewrite(path)),
      loader: 'ts',
    }));
  };
  return {
    entryPoints: entriesOf(current),
    plugins: [{ name: 'rewrite', setup }],
    finish: (text, path) =>
      tidyBundle(basename(path) === 'index.js' ? text + relayed : text, { minifies: !sources.keepsNames }),
    mangleProps: new RegExp(`^(${[...names.keys()].join('|')})$`),
    mangleCache: Object.fromEntries(names),
  };
}

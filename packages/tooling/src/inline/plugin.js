import { existsSync } from 'node:fs';
import { join, sep } from 'node:path';
import ts from 'typescript';
import { listPackages } from '../workspace.js';
import { Rewriter } from './rewriter.js';
import { Targets } from './targets.js';

/** Rewrites TypeScript files, given by path, that belong to one program. */
export function createInliner(entries, paths = {}) {
  const program = ts.createProgram(entries, {
    target: ts.ScriptTarget.ES2022,
    lib: ['lib.es2022.d.ts'],
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    strict: true,
    types: [],
    paths,
  });
  const rewriter = new Rewriter(new Targets(program));
  return (path) => {
    const file = program.getSourceFile(path);
    return file && rewriter.rewrite(file);
  };
}

/** An esbuild plugin that puts the packages' inlined sources in place of the modules that tsc made of them. */
export function inlinePlugin(packages) {
  const entryOf = ({ folder }) => join(folder, 'src', 'index.ts');
  const paths = Object.fromEntries(listPackages().map((each) => [each.manifest.name, [entryOf(each)]]));
  const inline = createInliner(packages.map(entryOf).filter(existsSync), paths);
  return {
    name: 'inline',
    setup(build) {
      build.onLoad({ filter: /\.js$/ }, ({ path }) => {
        const contents = inline(
          path.replace(join(sep, 'dist', 'modules', sep), join(sep, 'src', sep)).replace(/js$/, 'ts'),
        );
        return contents === undefined ? undefined : { contents, loader: 'ts' };
      });
    },
  };
}

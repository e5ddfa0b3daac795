import { existsSync } from 'node:fs';
import { basename, join, relative, resolve, sep } from 'node:path';
import ts from 'typescript';
import { isHot } from './hot-files.js';
import { exportedClasses, exportedValues, publicNames, standardNames } from './public-names.js';
import { REFUSAL, Rewriter } from './rewriter.js';
import { shortNames } from './short-names.js';
import { Targets } from './targets.js';
import { withoutUnusedMembers } from './unused-members.js';

export function createProgram(entries, paths = {}) {
  return ts.createProgram(entries, {
    target: ts.ScriptTarget.ES2022,
    lib: ['lib.es2022.d.ts'],
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    strict: true,
    types: [],
    paths,
  });
}

export function entriesOf({ folder, manifest }) {
  return Object.values(manifest.exports)
    .map((entry) => join(folder, 'src', basename(entry.default).replace(/js$/, 'ts')))
    .filter(existsSync);
}

/** The sources of some packages, which include all that they import, as one TypeScript program. */
export class Sources {
  #shortNames = new Map();
  #rewritten = new Map();

  constructor(packages, { keepsNames }) {
    this.packages = packages;
    this.keepsNames = keepsNames;
    const paths = packages.map(({ folder, manifest }) => [manifest.name, [join(folder, 'src', 'index.ts')]]);
    this.program = createProgram(packages.flatMap(entriesOf), Object.fromEntries(paths));
    this.targets = new Targets(this.program);
  }

  rewrite(path) {
    const file = this.program.getSourceFile(path);
    return this.#rewrittenOf(this.#packageOf(file).id).texts.get(file.fileName);
  }

  #rewrittenOf(id) {
    if (!this.#rewritten.has(id)) {
      const texts = new Map(this.#filesOf(id).map((file) => [file.fileName, this.#rewriteFile(file)]));
      this.#rewritten.set(
        id,
        withoutUnusedMembers(texts, (name) => this.shortNamesOf(id).has(name)),
      );
    }
    return this.#rewritten.get(id);
  }

  #filesOf(id) {
    return this.program
      .getSourceFiles()
      .filter((file) => this.#packageOf(file)?.id === id)
      .sort((a, b) => (a.fileName < b.fileName ? -1 : 1));
  }

  #rewriteFile(file) {
    const { id, folder } = this.#packageOf(file);
    const access = (name) => {
      const home = this.#packageOf(name.getSourceFile()).id;
      const short = home === id ? undefined : this.shortNamesOf(home).get(name.text);
      if (short && this.#rewrittenOf(home).dropped.has(name.text)) throw REFUSAL;
      if (short) return `.${short}`;
      // The bundler shortens this package's names, and leaves alone what is quoted.
      return home !== id && this.shortNamesOf(id).has(name.text) ? `["${name.text}"]` : `.${name.text}`;
    };
    const inlines = isHot(id, relative(join(folder, 'src'), file.fileName).replaceAll(sep, '/'));
    return new Rewriter(this.targets, { access, inlines }).rewrite(file);
  }

  valuesOf(id) {
    const { folder } = this.packages.find((each) => each.id === id);
    return exportedValues(this.program, join(folder, 'src', 'index.ts'));
  }

  shortNamesOf(id) {
    if (!this.#shortNames.has(id)) this.#shortNames.set(id, this.keepsNames ? new Map() : this.#chooseNames(id));
    return this.#shortNames.get(id);
  }

  #chooseNames(id) {
    const { program, packages, targets } = this;
    const own = packages.find((each) => each.id === id);
    const visible = packages.filter((each) => each === own || each.manifest.name in (own.manifest.dependencies ?? {}));
    return shortNames(targets, this.#filesOf(id), {
      exposed: new Set([...publicNames(program, visible.flatMap(entriesOf)), ...standardNames(program)]),
      inherited: (subclass) => this.#inheritedNames(subclass, own),
      extensible: exportedClasses(program, entriesOf(own)),
      writesCode: id === 'jit',
    });
  }

  #inheritedNames(subclass, own) {
    const { targets } = this;
    return targets.basesOf(subclass).flatMap((base) => {
      const home = this.#packageOf(base.getSourceFile());
      const members = home === own ? [] : targets.checker.getTypeAtLocation(base).getProperties();
      return members.flatMap(({ name }) => this.shortNamesOf(home.id).get(name) ?? name);
    });
  }

  #packageOf({ fileName }) {
    return this.packages.find(({ folder }) => resolve(fileName).startsWith(join(folder, 'src', sep)));
  }
}

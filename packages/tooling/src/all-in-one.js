import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import ts from 'typescript';
import { publicPackages, stage } from './stage.js';
import { filesBelow, readManifest, root } from './workspace.js';

/**
 * Makes the top of the repository into one package, which is what npm installs from a Git address. Its `dist/` gets
 * every public package, and they import each other by path.
 */
export async function buildAllInOne() {
  const dist = join(root, 'dist');
  const packages = publicPackages();
  rmSync(dist, { recursive: true, force: true });
  const entries = new Map();
  for (const current of packages) {
    await stage(current, join(dist, current.id));
    for (const [subpath, entry] of Object.entries(current.manifest.exports)) {
      entries.set(current.manifest.name + subpath.slice(1), join(dist, current.id, entry.default));
    }
  }
  for (const file of filesBelow(dist).filter((name) => /\.[jt]s$/.test(name))) {
    const byPath = (specifier) =>
      entries.has(specifier) ? `./${relative(dirname(file), entries.get(specifier)).replaceAll(sep, '/')}` : specifier;
    writeFileSync(file, redirectImports(file, readFileSync(file, 'utf8'), byPath));
  }
}

/** Changes the modules that code imports. It is parsed, since a message or a comment may look like an import. */
export function redirectImports(file, code, redirect) {
  const source = ts.createSourceFile(file, code, ts.ScriptTarget.Latest);
  const literals = [];
  const visit = (node) => {
    const module = importedBy(node);
    if (module && ts.isStringLiteral(module)) literals.push(module);
    ts.forEachChild(node, visit);
  };
  visit(source);
  return literals.reduceRight(
    (text, module) =>
      text.slice(0, module.getStart(source)) + JSON.stringify(redirect(module.text)) + text.slice(module.end),
    code,
  );
}

function importedBy(node) {
  if (ts.isImportTypeNode(node)) return node.argument.literal;
  const isDynamicImport = ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
  return isDynamicImport ? node.arguments[0] : node.moduleSpecifier;
}

/** The outside dependencies that the top manifest lacks. npm reads it before anything is built, so it has to list them. */
export function missingDependencies() {
  const { dependencies = {} } = readManifest(root);
  return publicPackages()
    .flatMap(({ manifest }) => Object.entries(manifest.dependencies ?? {}))
    .filter(([name, range]) => !range.startsWith('workspace:') && dependencies[name] !== range)
    .map(([name, range]) => `${name}@${range}`);
}

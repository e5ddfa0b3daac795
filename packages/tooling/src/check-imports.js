import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import ts from 'typescript';
import { ALLOWED_IMPORTS } from './allowed-imports.js';
import { filesBelow, listPackages } from './workspace.js';

/** One message for each import or dependency in the workspace that breaks the rules. */
export function checkImports(workspace) {
  return listPackages(workspace)
    .filter(({ id }) => id !== 'tooling' && id !== 'benchmarks')
    .flatMap(checkPackage);
}

function checkPackage({ id, folder, manifest }) {
  if (!Object.hasOwn(ALLOWED_IMPORTS, id)) return [`packages/${id}: has no entry in allowed-imports.js`];
  const owner = { id, manifest, types: [], node: false, ...ALLOWED_IMPORTS[id] };
  const problems = [];

  for (const name of Object.keys(manifest.dependencies ?? {})) {
    const target = workspaceId(name);
    if (target !== undefined && !owner.code.includes(target) && !owner.types.includes(target)) {
      problems.push(`packages/${id}/package.json: ${id} may not depend on ${name}`);
    }
  }

  for (const file of filesBelow(join(folder, 'src')).filter((name) => /\.[cm]?[jt]sx?$/.test(name))) {
    const path = withSlashes(relative(folder, file));
    for (const found of importsOf(file)) {
      const problem = judge(owner, path, found);
      if (problem) problems.push(`packages/${id}/${path}:${found.line}: ${problem}`);
    }
  }
  return problems;
}

/** Why the file at `path` in `owner` may not make this import, if it may not. */
function judge(owner, path, { specifier, typesOnly }) {
  if (specifier === undefined) {
    return path === owner.loader ? undefined : 'an import must name its module with a literal';
  }
  const needsNode = mayUseNode(owner, path) ? undefined : `${specifier} is for the command line and /node entries only`;

  if (specifier.startsWith('.')) {
    const target = withSlashes(join(dirname(path), specifier));
    if (!target.startsWith('src/')) return `${specifier} lies outside the package's source`;
    return mayUseNode(owner, target) ? needsNode : undefined;
  }
  if (specifier.startsWith('node:') || isBuiltin(specifier)) return needsNode;

  const [name] = /^(@[^/]*\/)?[^/]*/.exec(specifier);
  const target = workspaceId(name);
  if (target !== undefined && !owner.code.includes(target)) {
    if (!owner.types.includes(target)) return `${owner.id} may not import ${name}`;
    if (!typesOnly) return `${owner.id} may import only types from ${name}`;
  }
  if (!owner.manifest.dependencies?.[name]) return `${name} is not among the package's dependencies`;
  return specifier === `${name}/node` ? needsNode : undefined;
}

function mayUseNode(owner, path) {
  return owner.node || (owner.manifest.exports?.['./node'] !== undefined && /^src\/node(\.[jt]s$|\/)/.test(path));
}

function workspaceId(name) {
  return name === 'tabulog' ? name : /^@tabulog\/(.+)/.exec(name)?.[1];
}

function withSlashes(path) {
  return path.replaceAll(sep, '/');
}

function importsOf(file) {
  const source = ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest);
  const found = [];
  const add = (module, typesOnly) => {
    const specifier = ts.isStringLiteralLike(module) ? module.text : undefined;
    found.push({ specifier, typesOnly, line: source.getLineAndCharacterOfPosition(module.getStart(source)).line + 1 });
  };
  const visit = (node) => {
    if (ts.isImportDeclaration(node)) {
      const clause = node.importClause;
      add(node.moduleSpecifier, clause?.isTypeOnly || (!clause?.name && listsOnlyTypes(clause?.namedBindings)));
    } else if (ts.isExportDeclaration(node) && node.moduleSpecifier) {
      add(node.moduleSpecifier, node.isTypeOnly || listsOnlyTypes(node.exportClause));
    } else if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) {
      add(node.argument.literal, true);
    } else if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) {
      add(node.arguments[0], false);
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  return found;
}

function listsOnlyTypes(bindings) {
  return bindings?.elements?.length > 0 && bindings.elements.every((element) => element.isTypeOnly);
}

import ts from 'typescript';
import { originOf, throughRelays } from './relays.js';

export function parse(text) {
  return ts.createSourceFile('bundle.js', text, ts.ScriptTarget.ES2022, true);
}

/** What an identifier becomes when its variable is renamed to `local`. Those that name properties stay. */
function renaming(node, local) {
  const { parent, text } = node;
  if (ts.isExportSpecifier(parent)) {
    return parent.propertyName === node ? local : parent.propertyName ? text : `${local} as ${text}`;
  }
  if (ts.isShorthandPropertyAssignment(parent)) return `${text}: ${local}`;
  return parent.name === node || parent.propertyName === node ? text : local;
}

/**
 * esbuild repeats an import for each module that had it, under a new name. This leaves one of each. It relies on
 * esbuild having given no inner variable the name of an import.
 */
export function mergeImports(text) {
  const file = parse(text);
  const locals = new Map();
  const renamed = new Map();
  const edits = [];
  for (const statement of file.statements.filter(ts.isImportDeclaration)) {
    const { importClause, moduleSpecifier } = statement;
    if (importClause?.name || !importClause?.namedBindings?.elements) continue;
    for (const { name, propertyName = name } of importClause.namedBindings.elements) {
      const [specifier, exported] = originOf(moduleSpecifier.text, propertyName.text);
      if (!locals.has(specifier)) locals.set(specifier, new Map());
      const names = locals.get(specifier);
      if (names.has(exported)) renamed.set(name.text, names.get(exported));
      else names.set(exported, name.text);
    }
    edits.push([statement, '']);
  }
  const visit = (node) => {
    if (ts.isIdentifier(node) && renamed.has(node.text)) edits.push([node, renaming(node, renamed.get(node.text))]);
    if (!ts.isImportDeclaration(node)) ts.forEachChild(node, visit);
  };
  visit(file);

  let merged = '';
  for (const [specifier, names] of throughRelays(locals)) {
    merged += `import { ${[...names].map((pair) => [...new Set(pair)].join(' as ')).join(', ')} } from "${specifier}";\n`;
  }
  let from = 0;
  for (const [node, replacement] of edits.sort(([a], [b]) => a.pos - b.pos)) {
    merged += text.slice(from, node.getStart()) + replacement;
    from = node.end;
  }
  return merged + text.slice(from);
}

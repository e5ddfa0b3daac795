import { transformSync } from 'esbuild';
import ts from 'typescript';
import { mergeImports, parse } from './merge-imports.js';

/** Code without imports and exports is a script to esbuild, which then leaves its outermost names alone. */
const MINIFY = { minifyIdentifiers: true, minifySyntax: true, lineLimit: 200, target: 'es2022' };

/** Whether defining the class evaluates nothing but its base, which is imported or among the `hoisted`. */
function canHoist({ members, heritageClauses }, hoisted) {
  const evaluates = (member) =>
    ts.isClassStaticBlockDeclaration(member) ||
    (ts.isPropertyDeclaration(member) && ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static) ||
    (member.name && ts.isComputedPropertyName(member.name) && !member.name.getText().startsWith('[Symbol.'));
  return !members.some(evaluates) && (!heritageClauses || hoisted.has(heritageClauses[0].types[0].getText()));
}

/**
 * The same bundle, made quick to load and small to compress: each import once, the classes together, the functions
 * together, and with `minifies` no layout and no long local names. Classes and functions keep their names.
 */
export function tidyBundle(text, { minifies }) {
  const [imports, classes, functions, rest, exports] = [[], [], [], [], []];
  const hoisted = new Set(['Error', 'Map']);
  for (const statement of parse(mergeImports(text)).statements) {
    const variables = statement.declarationList?.declarations ?? [];
    const { name, initializer } = variables.length === 1 ? variables[0] : {};
    let group = ts.isFunctionDeclaration(statement) ? functions : ts.isExportDeclaration(statement) ? exports : rest;
    if (ts.isImportDeclaration(statement)) {
      for (const element of statement.importClause?.namedBindings?.elements ?? []) hoisted.add(element.name.text);
      group = imports;
    } else if (initializer && ts.isClassExpression(initializer) && canHoist(initializer, hoisted)) {
      hoisted.add(name.text);
      group = classes;
    }
    group.push(statement.getText());
  }
  const shrink = (statements, minifyWhitespace) =>
    minifies ? transformSync(statements.join('\n'), { ...MINIFY, minifyWhitespace }).code : statements.join('\n');
  // The rest keeps its layout, and with it the comments that let a bundler drop what is unused.
  return `${[...imports, shrink([...classes, ...functions], true), shrink(rest, false), ...exports].join('\n')}\n`;
}

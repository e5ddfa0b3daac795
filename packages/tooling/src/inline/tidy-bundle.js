import { transformSync } from 'esbuild';
import ts from 'typescript';
import { likeTogether } from './like-together.js';
import { mergeImports, parse } from './merge-imports.js';

/** Code without imports and exports is a script to esbuild, which then leaves its outermost names alone. */
const MINIFY = { minifyIdentifiers: true, minifySyntax: true, target: 'es2022' };

/** Whether the value is a class whose definition evaluates nothing but its base, which is imported or among the `hoisted`. */
function canHoist(value, hoisted) {
  if (!ts.isClassExpression(value)) return false;
  const { members, heritageClauses } = value;
  const evaluates = (member) =>
    ts.isClassStaticBlockDeclaration(member) ||
    (ts.isPropertyDeclaration(member) && ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static) ||
    (member.name && ts.isComputedPropertyName(member.name) && !member.name.getText().startsWith('[Symbol.'));
  return !members.some(evaluates) && (!heritageClauses || hoisted.has(heritageClauses[0].types[0].getText()));
}

/** Fields stay as they are, since their order is that of their effects. */
function withMembersOrdered(value) {
  if (value.members.some(ts.isPropertyDeclaration)) return value.getText();
  const members = likeTogether(value.members.map((member) => ({ text: member.getText() })));
  return `${value.getSourceFile().text.slice(value.getStart(), value.members.pos)}${textOf(members)}}`;
}

function textOf(pieces) {
  return pieces.map(({ text }) => text).join('');
}

/** Each of the classes and functions as a piece of minified text. */
function piecesOf(definitions) {
  const { code } = transformSync(definitions.join('\n'), { ...MINIFY, minifyWhitespace: true });
  const pieces = new Map();
  for (const node of parse(code).statements.flatMap((each) => each.declarationList?.declarations ?? each)) {
    const { name, initializer } = node;
    if (initializer) {
      const base = initializer.heritageClauses?.[0].types[0].getText();
      const value = ts.isClassExpression(initializer) ? withMembersOrdered(initializer) : initializer.getText();
      pieces.set(name.text, { text: `var ${name.text}=${value};`, after: pieces.get(base) });
    } else {
      pieces.set(name.text, { text: node.getText() });
    }
  }
  return [...pieces.values()];
}

function minify(definitions, rest) {
  const shrink = (code, options) => transformSync(code, { ...MINIFY, lineLimit: 200, ...options }).code;
  // The rest keeps its layout, and with it the comments that let a bundler drop what is unused.
  return [shrink(textOf(likeTogether(piecesOf(definitions))), { minifyWhitespace: true }), shrink(rest.join('\n'))];
}

/**
 * The same bundle, made quick to load and small to compress: each import once, and the classes and functions together.
 * With `minifies` they have no layout and no long local names, and like lies by like. They keep their own names.
 */
export function tidyBundle(text, { minifies }) {
  const [imports, definitions, rest, exports] = [[], [], [], []];
  const hoisted = new Set(['Error', 'Map']);
  for (const statement of parse(mergeImports(text)).statements) {
    const variables = statement.declarationList?.declarations ?? [];
    const { name, initializer } = variables.length === 1 ? variables[0] : {};
    let group = ts.isFunctionDeclaration(statement) ? definitions : ts.isExportDeclaration(statement) ? exports : rest;
    if (ts.isImportDeclaration(statement)) {
      for (const element of statement.importClause?.namedBindings?.elements ?? []) hoisted.add(element.name.text);
      group = imports;
    } else if (initializer && (ts.isArrowFunction(initializer) || canHoist(initializer, hoisted))) {
      hoisted.add(name.text);
      group = definitions;
    }
    group.push(statement.getText());
  }
  const body = minifies ? minify(definitions, rest) : [...definitions, ...rest];
  return `${[...imports, ...body, ...exports].join('\n')}\n`;
}

import { readFileSync } from 'node:fs';
import { basename, isAbsolute, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import ts from 'typescript';
import { filesBelow } from './workspace.js';

const EXPORT_LIST = /^export (type )?\{ (.*) \}/gm;

/** The declarations that a built package publishes, by file name: one file for each entry, with what its exports reach. */
export async function publishedDeclarations({ folder, manifest }) {
  const input = {};
  const values = new Set();
  for (const entry of Object.values(manifest.exports)) {
    input[basename(entry.types, '.d.ts')] = join(folder, entry.types);
    for (const name of Object.keys(await import(pathToFileURL(join(folder, entry.default))))) values.add(name);
  }
  const constructible = new Set([...values, ...baseClasses(folder)]);
  const build = await rollup({
    input,
    external: (id) => !id.startsWith('.') && !isAbsolute(id),
    plugins: [
      { name: 'narrow', load: (id) => narrow(withoutInternals(readFileSync(id, 'utf8')), constructible) },
      dts(),
    ],
    onwarn: (warning) => {
      if (warning.code === 'UNRESOLVED_IMPORT') throw new Error(warning.message);
    },
  });
  const { output } = await build.generate({
    entryFileNames: '[name].d.ts',
    chunkFileNames: 'shared.d.ts',
    hoistTransitiveImports: false,
    minifyInternalExports: false,
  });
  return new Map(output.map(({ fileName, code, isEntry }) => [fileName, isEntry ? markTypes(code, values) : code]));
}

function baseClasses(folder) {
  return filesBelow(join(folder, 'dist', 'modules'))
    .filter((file) => file.endsWith('.d.ts'))
    .flatMap((file) => [...readFileSync(file, 'utf8').matchAll(/\bclass \w+(?:<.*>)? extends (\w+)/g)])
    .map(([, name]) => name);
}

/**
 * Leaves out the exports and members that are marked `@internal`. The compiler's own `stripInternal` would hide them
 * from the other packages of the workspace too.
 */
export function withoutInternals(code) {
  const internals = parse(code).statements.flatMap((statement) =>
    isInternal(statement, code) ? [statement] : (statement.members ?? []).filter((member) => isInternal(member, code)),
  );
  const withComma = ({ pos, end }) => ({ pos, end: code[end] === ',' ? end + 1 : end });
  return without(code, internals.map(withComma));
}

function isInternal(node, code) {
  return /@internal\b/.test(code.slice(node.pos, node.getStart()));
}

/**
 * Leaves out the constructors that no user can call, and with them the internals that they take. A class keeps one
 * private member, so that an object of the same shape cannot pass for it. A const enum becomes an ordinary one, which a
 * compiler that sees one file at a time can use.
 */
export function narrow(code, constructible) {
  const hidden = classesOf(code).flatMap(({ name, members }) => {
    const privates = members.filter(isPrivate).slice(1);
    const isUncallable = (member) => ts.isConstructorDeclaration(member) && !constructible.has(name.text);
    return members.filter((member) => privates.includes(member) || isUncallable(member));
  });
  return without(code, hidden).replace(/^((?:export )?declare) const enum /gm, '$1 enum ');
}

/** The bundler forgets that a class was exported as a type alone, and would promise a value that is not there. */
export function markTypes(code, values) {
  const mark = (item) => (item.startsWith('type ') || values.has(item.split(' ').at(-1)) ? item : `type ${item}`);
  return code.replace(EXPORT_LIST, (whole, typesOnly, list) =>
    typesOnly ? whole : `export { ${list.split(', ').map(mark).join(', ')} }`,
  );
}

/** The declarations with no comments or private members, and a line for each export, so that changes show in a diff. */
export function outline(code) {
  const privates = classesOf(code).flatMap(({ members }) => members.filter(isPrivate));
  return ts
    .createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed })
    .printFile(parse(without(code, privates)))
    .replace(EXPORT_LIST, (_, type = '', list) => `export ${type}{\n    ${list.replaceAll(', ', ',\n    ')},\n}`);
}

function parse(code) {
  return ts.createSourceFile('index.d.ts', code, ts.ScriptTarget.Latest, true);
}

function classesOf(code) {
  return parse(code).statements.filter(ts.isClassDeclaration);
}

/** A private constructor does not count: it tells users something. */
function isPrivate(member) {
  return !ts.isConstructorDeclaration(member) && (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private) !== 0;
}

/** The nodes must be in the order of the text. Their comments go with them. */
function without(code, nodes) {
  return nodes.reduceRight((text, { pos, end }) => text.slice(0, pos) + text.slice(end), code);
}

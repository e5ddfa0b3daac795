import ts from 'typescript';
import { isPrivate } from './public-names.js';

/** No member written by hand starts with a capital, so a user's subclass cannot clash with these. */
const INITIALS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
const FOLLOWERS = 'abcdefghijklmnopqrstuvwxyz';
const INTERFACES = Symbol('interfaces');

function firstShortName(isFree) {
  const names = [...INITIALS];
  for (let at = 0; !isFree(names[at]); at++) names.push(...[...FOLLOWERS].map((letter) => names[at] + letter));
  return names.find(isFree);
}

/** Where a node names a member, what may be meant by it. An empty list stands for something unknown. */
function meanings(checker, node) {
  const { parent } = node;
  const memberOf = (type) =>
    (type?.isUnion() ? type.types : type ? [type] : []).flatMap(
      (each) => each.getProperty(node.text)?.declarations ?? [],
    );
  if (ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent)) {
    const isKey = node === (parent.propertyName ?? parent.name) && !parent.dotDotDotToken;
    return isKey ? memberOf(checker.getTypeAtLocation(parent.parent)) : undefined;
  }
  if (parent.name !== node) return undefined;
  if (ts.isPropertyAccessExpression(parent)) return checker.getSymbolAtLocation(node)?.declarations ?? [];
  if (ts.isObjectLiteralExpression(parent.parent ?? parent)) return memberOf(checker.getContextualType(parent.parent));
  return isMember(parent) ? [parent] : undefined;
}

function isMember(node) {
  if (ts.isObjectLiteralExpression(node.parent ?? node)) return false;
  return ts.isClassElement(node) || ts.isTypeElement(node) || ts.isParameterPropertyDeclaration(node, node.parent);
}

/** The members that a string may name: as a key, or in source code. */
function namesInText(text, isCode) {
  return isCode ? (text.match(/\w+/g) ?? []) : [text];
}

/** The members that nothing outside the files can name: how often each is used, and where it is declared. */
function hiddenMembers(checker, files, { exposed, writesCode }) {
  const members = new Map();
  const kept = new Set();
  const isHidden = (declaration, name) =>
    files.includes(declaration.getSourceFile()) &&
    isMember(declaration) &&
    (isPrivate(declaration) || !exposed.has(name));
  const visit = (node) => {
    if (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)) {
      for (const name of namesInText(node.text, writesCode)) kept.add(name);
    }
    const declarations = ts.isIdentifier(node) && !kept.has(node.text) ? meanings(checker, node) : undefined;
    if (declarations) {
      const name = node.text;
      if (declarations.length === 0 || !declarations.every((each) => isHidden(each, name))) kept.add(name);
      const { uses = 0, homes = new Set() } = members.get(name) ?? {};
      for (const each of declarations) homes.add(ts.isParameter(each) ? each.parent.parent : each.parent);
      members.set(name, { name, uses: uses + 1, homes });
    }
    ts.forEachChild(node, visit);
  };
  files.forEach(visit);
  return [...members.values()].filter(({ name }) => !kept.has(name));
}

/**
 * Short names for the hidden members of a package's `files`. They depend on nothing but the arguments, so packages
 * that are built apart agree on them. Unrelated classes use the same few, which compress best.
 *
 * `exposed` has the names that other code may know a member by, and `writesCode` says that strings may be JavaScript.
 * `inherited` gives the short names that a class has from other packages.
 */
export function shortNames(targets, files, options) {
  const members = hiddenMembers(targets.checker, files, options).sort((a, b) => b.uses - a.uses);
  const rootOf = (home) => targets.basesOf(home).at(-1) ?? home;
  const classes = [...new Set(members.flatMap(({ homes }) => [...homes].filter(ts.isClassLike)))];
  const takenIn = new Map([...classes.map(rootOf), INTERFACES].map((family) => [family, new Set()]));
  for (const each of classes) for (const name of options.inherited(each)) takenIn.get(rootOf(each)).add(name);

  const names = new Map();
  for (const { name, homes } of members) {
    // Any object might meet an interface.
    const families = [...homes].every(ts.isClassLike) ? [...homes].map(rootOf) : [...takenIn.keys()];
    const taken = families.map((family) => takenIn.get(family));
    const short = firstShortName((candidate) => !taken.some((each) => each.has(candidate)));
    for (const each of taken) each.add(short);
    names.set(name, short);
  }
  return names;
}

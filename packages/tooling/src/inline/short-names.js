import ts from 'typescript';
import { isPrivate } from './public-names.js';

/** In the order in which minifiers use them for variables. The same letters for members compress best. */
const LETTERS = 'etsirnoaclhufdmpgbyvwxkjqz';
/** No member written by hand starts with a capital, so a user's subclass cannot clash with these. */
const CAPITALS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
/** A member whose name is no longer than this keeps it. */
const SHORT_LENGTH = 2;
const INTERFACES = Symbol('interfaces');

function firstShortName(initials, isFree) {
  const names = [...initials];
  for (let at = 0; !isFree(names[at]); at++) names.push(...[...LETTERS].map((letter) => names[at] + letter));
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

/** The members that nothing outside the files can name, with their uses and homes, and the names that must be `kept`. */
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
      const mayBeSeen = declarations.length === 0 || !declarations.every((each) => isHidden(each, name));
      if (mayBeSeen || name.length <= SHORT_LENGTH) kept.add(name);
      const { uses = 0, homes = new Set() } = members.get(name) ?? {};
      for (const each of declarations) homes.add(ts.isParameter(each) ? each.parent.parent : each.parent);
      members.set(name, { name, uses: uses + 1, homes });
    }
    ts.forEachChild(node, visit);
  };
  files.forEach(visit);
  return { members: [...members.values()].filter(({ name }) => !kept.has(name)), kept };
}

/**
 * Short names for the hidden members of a package's `files`. They depend on nothing but the arguments, so packages
 * that are built apart agree on them. Unrelated classes use the same few, which compress best.
 *
 * `exposed` has the names that other code may know a member by, and `writesCode` says that strings may be JavaScript.
 * `inherited` gives the short names that a class has from other packages, and `extensible` has the classes that
 * other code can extend.
 */
export function shortNames(targets, files, options) {
  const { members, kept } = hiddenMembers(targets.checker, files, options);
  const rootOf = (home) => targets.basesOf(home).at(-1) ?? home;
  const classes = [...new Set(members.flatMap(({ homes }) => [...homes].filter(ts.isClassLike)))];
  const takenIn = new Map([...classes.map(rootOf), INTERFACES].map((family) => [family, new Set()]));
  for (const each of classes) for (const name of options.inherited(each)) takenIn.get(rootOf(each)).add(name);

  const open = new Set(options.extensible.map(rootOf));
  const names = new Map();
  for (const { name, homes } of members.sort((a, b) => b.uses - a.uses)) {
    // Any object might meet an interface.
    const families = [...homes].every(ts.isClassLike) ? [...homes].map(rootOf) : [...takenIn.keys()];
    const taken = families.map((family) => takenIn.get(family));
    const initials = [...homes].some((home) => ts.isClassLike(home) && open.has(rootOf(home))) ? CAPITALS : LETTERS;
    const short = firstShortName(
      initials,
      (candidate) => !kept.has(candidate) && !taken.some((each) => each.has(candidate)),
    );
    for (const each of taken) each.add(short);
    names.set(name, short);
  }
  return names;
}

import ts from 'typescript';
import { assignedNames, contains, isReference } from './targets.js';

/** Up to this many repeats of a path compress better than a name for it. */
const MAX_COLD_USES = 5;

function descendants(root, test) {
  const found = [];
  contains(root, (node) => void (test(node) && found.push(node)));
  return found;
}

/** Whether a node that passes the test lies between `node` and its `ancestor`. */
function isBehind(node, ancestor, test) {
  return ts.findAncestor(node.parent, (each) => each === ancestor || test(each)) !== ancestor;
}

const isLoop = (node) => ts.isIterationStatement(node, false);
const mayRepeat = (node) => isLoop(node) || ts.isFunctionLike(node);
const bindsThis = (node) => ts.isClassLike(node) || (ts.isFunctionLike(node) && !ts.isArrowFunction(node));
const isCalled = (node) => ts.isCallLikeExpression(node.parent) && (node.parent.expression ?? node.parent.tag) === node;

/**
 * Finds the local constants that only make the source easier to read: the name of a closure that is used once, or of a
 * member that never changes. Their values can stand where they are used.
 */
export class Aliases {
  #verdicts = new Map();

  /** Where code `isHot`, no member is read more often than the source says. */
  constructor(targets, isHot) {
    this.targets = targets;
    this.isHot = isHot;
  }

  /** The declaration or binding element of the alias that an identifier refers to. */
  behind(node) {
    const declaration = isReference(node) ? this.targets.declarationOf(node) : undefined;
    return declaration && declaration.name !== node && this.has(declaration) ? declaration : undefined;
  }

  has(declaration) {
    if (!this.#verdicts.has(declaration)) this.#verdicts.set(declaration, this.#isAlias(declaration));
    return this.#verdicts.get(declaration);
  }

  #isAlias(declaration) {
    const variable = ts.isBindingElement(declaration) ? declaration.parent.parent : declaration;
    if (!ts.isVariableDeclaration(variable) || !(variable.parent.flags & ts.NodeFlags.Const)) return false;
    const { initializer } = variable;
    const block = variable.parent.parent.parent;
    if (!ts.isVariableStatement(variable.parent.parent) || !ts.isBlock(block) || !ts.isIdentifier(declaration.name))
      return false;
    const namesakes = descendants(block, (node) => isReference(node) && node.text === declaration.name.text);
    if (namesakes.some(({ parent }) => ts.isShorthandPropertyAssignment(parent))) return false;
    const uses = namesakes.filter(
      (node) => node !== declaration.name && this.targets.declarationOf(node) === declaration,
    );

    if (ts.isArrowFunction(initializer)) {
      const opensScope = (node) => mayRepeat(node) || ts.isBlock(node) || ts.isCaseBlock(node);
      return uses.length === 1 && !isCalled(uses[0]) && !isBehind(uses[0], block, opensScope);
    }
    const barrier = this.isHot ? mayRepeat : bindsThis;
    if (uses.length > (this.isHot ? 1 : MAX_COLD_USES)) return false;
    if (uses.some((use) => isCalled(use) || isBehind(use, block, barrier))) return false;
    if (variable !== declaration && !(takesMembers(variable) && this.#isFixedMember(initializer, keyOf(declaration))))
      return false;
    // A constructor may set its fields later.
    return !ts.isConstructorDeclaration(ts.findAncestor(block, ts.isFunctionLike)) && this.#isFixed(initializer);
  }

  /** Only a class can promise it: an interface may be a read-only view of what changes. */
  #isFixedMember(object, key) {
    const { valueDeclaration: member } = this.targets.checker.getTypeAtLocation(object).getProperty(key) ?? {};
    const isField = member && (ts.isPropertyDeclaration(member) || ts.isParameter(member));
    return Boolean(isField && ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Readonly);
  }

  /** Whether a path has the same value throughout the outermost function. */
  #isFixed(path) {
    if (ts.isPropertyAccessExpression(path)) {
      return this.#isFixedMember(path.expression, path.name.text) && this.#isFixed(path.expression);
    }
    if (!ts.isIdentifier(path)) return path.kind === ts.SyntaxKind.ThisKeyword;
    const outermost = ts.findAncestor(path, ({ parent }) => ts.isSourceFile(parent) || ts.isClassLike(parent));
    const declares = (node) =>
      (ts.isVariableDeclaration(node) || ts.isBindingElement(node) || ts.isParameter(node)) &&
      node.name.text === path.text;
    const isAssigned = contains(outermost, (node) => assignedNames(node).includes(path.text));
    return !isAssigned && descendants(outermost, declares).length === 1;
  }
}

export function keyOf({ name, propertyName = name }) {
  return propertyName.text;
}

function isPath(node) {
  if (ts.isPropertyAccessExpression(node)) return isPath(node.expression);
  return ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword;
}

/** Whether a declaration only gives names to members of something that can be read again. */
export function takesMembers({ name, initializer }) {
  const isPlain = ({ name: local, propertyName = local, dotDotDotToken, initializer: fallback }) =>
    ts.isIdentifier(local) && ts.isIdentifier(propertyName) && !dotDotDotToken && !fallback;
  return ts.isObjectBindingPattern(name) && name.elements.every(isPlain) && initializer && isPath(initializer);
}

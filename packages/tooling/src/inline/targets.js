import ts from 'typescript';

const GLOBALS = new Set(['Math', 'Number', 'undefined']);
const OPERATIONS = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '**': (left, right) => left ** right,
  '<<': (left, right) => (left * 2 ** right < 2 ** 31 ? left << right : NaN),
};

export function isAssignment(node) {
  if (ts.isBinaryExpression(node)) {
    const { kind } = node.operatorToken;
    return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
  }
  const isUnary = ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node);
  return isUnary && [ts.SyntaxKind.PlusPlusToken, ts.SyntaxKind.MinusMinusToken].includes(node.operator);
}

/** Whether the test holds for the node or anything below it, types aside. */
export function contains(node, test) {
  return !ts.isTypeNode(node) && (test(node) || Boolean(ts.forEachChild(node, (child) => contains(child, test))));
}

/** The names that an assignment may change. For a destructuring assignment, all that it mentions. */
export function assignedNames(node) {
  const target = isAssignment(node) ? (node.left ?? node.operand) : undefined;
  const names = [];
  if (target && !ts.isPropertyAccessExpression(target) && !ts.isElementAccessExpression(target)) {
    contains(target, (part) => void (ts.isIdentifier(part) && names.push(part.text)));
  }
  return names;
}

/** Whether an identifier stands for a variable or a function, rather than for a property. */
export function isReference(node) {
  return ts.isIdentifier(node) && !(ts.isPropertyAccessExpression(node.parent) && node.parent.name === node);
}

/** Decides what a call or a property access is sure to mean. */
export class Targets {
  /** For each class, the names of the members that a subclass declares again. */
  #overridden = new Map();

  constructor(program) {
    this.checker = program.getTypeChecker();
    const classes = program.getSourceFiles().flatMap((file) => file.statements.filter(ts.isClassDeclaration));
    for (const subclass of classes) {
      const names = subclass.members.flatMap(({ name }) => name?.text ?? []);
      for (const base of this.basesOf(subclass)) {
        this.#overridden.set(base, [...(this.#overridden.get(base) ?? []), ...names]);
      }
    }
  }

  /** The one declaration of a name, through any imports. */
  declarationOf(name) {
    let symbol = this.checker.getSymbolAtLocation(name);
    if (symbol && symbol.flags & ts.SymbolFlags.Alias) symbol = this.checker.getAliasedSymbol(symbol);
    const declarations = symbol?.declarations?.filter((each) => !ts.isSetAccessor(each)) ?? [];
    return declarations.length === 1 ? declarations[0] : undefined;
  }

  /** The value of an enum member or of a module's numeric constant, or the size of a typed array's element. */
  constantOf(node) {
    if (ts.isPropertyAccessExpression(node) && node.name.text === 'BYTES_PER_ELEMENT')
      return globalThis[node.expression.text]?.BYTES_PER_ELEMENT;
    if (
      ts.isPropertyAccessExpression(node) &&
      ts.isIdentifier(node.expression) &&
      /^[A-Z]/.test(node.expression.text)
    ) {
      const member = this.declarationOf(node.name);
      return member && ts.isEnumMember(member) ? this.checker.getConstantValue(member) : undefined;
    }
    const variable = isReference(node) && /^[A-Z_\d]+$/.test(node.text) ? this.declarationOf(node) : undefined;
    if (!variable || !ts.isVariableDeclaration(variable) || variable.name === node) return undefined;
    const isConstant = ts.getCombinedNodeFlags(variable) & ts.NodeFlags.Const && variable.initializer;
    return isConstant ? this.#integerOf(variable.initializer) : undefined;
  }

  #integerOf(node) {
    if (ts.isNumericLiteral(node)) return Number(node.text);
    if (ts.isParenthesizedExpression(node)) return this.#integerOf(node.expression);
    const isNegation = ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken;
    if (!isNegation && !ts.isBinaryExpression(node)) return this.constantOf(node);
    const value = isNegation
      ? 0 - this.#integerOf(node.operand)
      : OPERATIONS[node.operatorToken.getText()]?.(
          this.#integerOf(node.left) ?? NaN,
          this.#integerOf(node.right) ?? NaN,
        );
    return Number.isSafeInteger(value) ? value : undefined;
  }

  /** The function, method or getter that a name is sure to reach, if it has a body. */
  definitionOf(name) {
    const found = this.declarationOf(name);
    if (!found?.body || found.asteriskToken || ts.getCombinedModifierFlags(found) & ts.ModifierFlags.Async) {
      return undefined;
    }
    if (ts.isFunctionDeclaration(found)) return ts.isSourceFile(found.parent) ? found : undefined;
    if (!ts.isClassDeclaration(found.parent) || this.#overridden.get(found.parent)?.includes(name.text))
      return undefined;
    return this.#isNominal(found.parent) ? found : undefined;
  }

  isNumber(node) {
    return (this.checker.getTypeAtLocation(node).flags & ts.TypeFlags.NumberLike) !== 0;
  }

  isGlobal(name) {
    return GLOBALS.has(name.text);
  }

  /** Only a class with private members cannot be stood in for by another object of the same shape. */
  #isNominal(declaration) {
    return this.checker
      .getTypeAtLocation(declaration)
      .getProperties()
      .some(
        ({ valueDeclaration }) =>
          ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.NonPublicAccessibilityModifier,
      );
  }

  basesOf({ heritageClauses }) {
    const base = heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0].expression;
    const declaration = base && this.declarationOf(base);
    return declaration && ts.isClassDeclaration(declaration) ? [declaration, ...this.basesOf(declaration)] : [];
  }
}

import ts from 'typescript';
import { Aliases, keyOf, takesMembers } from './aliases.js';
import { assignedNames, contains, isAssignment, isReference } from './targets.js';
import { withTemporary } from './temporaries.js';

/** A body that is longer than this once its own calls are inlined stays a function. In characters. */
const MAX_LENGTH = 110;
const MAX_DEPTH = 6;

/** Abandons the inlining of one call. */
export const REFUSAL = Symbol('refusal');

/**
 * Rewrites one source file as text, with small functions, methods and getters turned into comma expressions.
 *
 * A scope says how to rewrite: `next` numbers the first free temporary, `host` is the function that declares the
 * temporaries, and within an inlined body `names` maps its parameters, its constants and `this` to their stand-ins.
 */
export class Rewriter {
  /** `access` spells the taking of a member within an inlined body. Without `inlines`, only constants are replaced. */
  constructor(targets, { access = (name) => `.${name.text}`, inlines = true } = {}) {
    this.targets = targets;
    this.access = access;
    this.inlines = inlines;
    this.aliases = new Aliases(targets, inlines);
  }

  rewrite(node, scope = { next: 0, depth: 0 }) {
    const { names } = scope;
    if (ts.isTypeNode(node) || ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.getText();
    if (names && (ts.isFunctionLike(node) || ts.isObjectLiteralExpression(node))) throw REFUSAL;
    if (this.inlines && ts.isFunctionLike(node) && node.body) return this.#function(node);
    if (scope.host && !names && ts.isThrowStatement(node)) return this.rewrite(node);
    if (ts.isClassLike(node) && scope.host) return this.rewrite(node);
    const constant = ts.isShorthandPropertyAssignment(node.parent ?? node) ? undefined : this.targets.constantOf(node);
    if (constant !== undefined) return `(${JSON.stringify(constant)})`;
    if (names && node.kind === ts.SyntaxKind.SuperKeyword) throw REFUSAL;
    if (names && (isReference(node) || node.kind === ts.SyntaxKind.ThisKeyword)) {
      if (!names.has(node.getText()) && !this.targets.isGlobal(node)) throw REFUSAL;
      return names.get(node.getText()) ?? node.getText();
    }
    // V8 takes a millisecond to parse some Unicode classes, whether or not they are ever used.
    if (ts.isRegularExpressionLiteral(node) && node.text.includes('\\p{')) return constructorCall(node);
    const offset = this.#offsetAdded(node);
    if (offset <= 0) return `((${this.rewrite(node.left, scope)})${offset < 0 ? offset : ''})`;
    if (ts.isVariableStatement(node) && !node.modifiers) return this.#variables(node.declarationList, scope);
    const alias = this.aliases.behind(node);
    if (alias) return `(${this.#valueOf(alias, scope)})`;
    const inlined = scope.host && this.#inlineUse(node, scope);
    if (inlined) return inlined;
    if (names && ts.isPropertyAccessExpression(node)) {
      const access = this.access(node.name);
      return this.rewrite(node.expression, scope) + (node.questionDotToken ? access.replace(/^\.?/, '?.') : access);
    }
    return this.#children(node, (child) => this.rewrite(child, scope));
  }

  /** The constant that the node adds to a number, if any. Minifiers keep `+ 0` and `+ -1`, in case of a string. */
  #offsetAdded(node) {
    if (!ts.isBinaryExpression(node) || node.operatorToken.kind !== ts.SyntaxKind.PlusToken) return undefined;
    const offset = this.targets.constantOf(node.right);
    return offset !== undefined && this.targets.isNumber(node.left) ? offset : undefined;
  }

  /** Leaves out aliases. `{ a, b } = c` becomes `a = c.a, b = c.b`, which compresses better. */
  #variables(list, scope) {
    const isKept = (declaration) => !this.aliases.has(declaration);
    const member = (element) => `${element.name.text} = ${this.#valueOf(element, scope)}`;
    const kept = list.declarations.flatMap((declaration) => {
      if (takesMembers(declaration)) return declaration.name.elements.filter(isKept).map(member).sort();
      return isKept(declaration) ? this.rewrite(declaration, scope) : [];
    });
    return kept.length === 0 ? '' : `${list.getFirstToken().getText()} ${kept.join(', ')};`;
  }

  #valueOf(declaration, scope) {
    if (!ts.isBindingElement(declaration)) return this.rewrite(declaration.initializer, scope);
    return `${this.rewrite(declaration.parent.parent.initializer, scope)}.${keyOf(declaration)}`;
  }

  #children(node, rewriteChild) {
    const { text } = node.getSourceFile();
    let result = '';
    let from = node.getStart();
    ts.forEachChild(node, (child) => {
      result += text.slice(from, child.getStart()) + rewriteChild(child);
      from = child.end;
    });
    return result + text.slice(from, node.end);
  }

  #function(node) {
    const host = { temporaries: new Set(), shared: sharedVariables(node) };
    return this.#children(node, (child) => {
      if (child !== node.body) return this.rewrite(child);
      if (ts.isConstructorDeclaration(node)) return this.rewrite(child);
      const body = this.rewrite(child, { next: 0, depth: 0, host });
      const temporaries = [...host.temporaries].filter((name) => body.includes(`${name} = `));
      if (temporaries.length === 0) return body;
      const variables = `var ${temporaries.join(', ')};`;
      return ts.isBlock(child) ? `{${variables}${body.slice(1)}` : `{ ${variables} return (${body}); }`;
    });
  }

  #inlineUse(node, scope) {
    const isCall = ts.isCallExpression(node);
    const callee = isCall ? node.expression : node;
    const isMember = ts.isPropertyAccessExpression(callee);
    if (ts.isOptionalChain(node) || !(isMember || (isCall && ts.isIdentifier(callee)))) return undefined;
    if (isMember && callee.expression.kind === ts.SyntaxKind.SuperKeyword) return undefined;
    if (!isCall && (isAssignment(node.parent) || node.parent.expression === node) && !isRead(node)) return undefined;
    const definition = this.targets.definitionOf(isMember ? callee.name : callee);
    if (!definition || ts.isGetAccessor(definition) === isCall || scope.depth === MAX_DEPTH) return undefined;
    const args = isCall ? [...node.arguments] : [];
    const isPlain = ({ name, dotDotDotToken, initializer }) => ts.isIdentifier(name) && !dotDotDotToken && !initializer;
    const { parameters } = definition;
    if (args.length !== parameters.length || args.some(ts.isSpreadElement) || !parameters.every(isPlain))
      return undefined;
    const inputs = args.map((argument, index) => [parameters[index].name.text, argument]);
    if (isMember) inputs.unshift(['this', callee.expression]);
    try {
      return this.#inline(definition.body, inputs, scope);
    } catch (error) {
      if (error !== REFUSAL) throw error;
      return undefined;
    }
  }

  /** The inputs are evaluated once each and in order, into temporaries unless nothing can change them. */
  #inline(body, inputs, outer) {
    if (contains(body, (node) => assignedNames(node).length > 0)) throw REFUSAL;
    const scope = { ...outer, names: new Map(), depth: outer.depth + 1 };
    const mayAssign = inputs.some(([, input]) => contains(input, isAssignment));
    const steps = [];
    for (const [name, input] of inputs) {
      const value = this.rewrite(input, { ...outer, next: scope.next });
      const isSteady =
        /^(this|\(-?\d+\))$/.test(value) || (/^[\w$]+$/.test(value) && !mayAssign && !scope.host.shared.has(value));
      if (isSteady) scope.names.set(name, value);
      else steps.push(bindTemporary(scope, name, value));
    }
    const result = this.#statements([...body.statements], scope, true);
    if (result.length > MAX_LENGTH) throw REFUSAL;
    return `(${steps.reduceRight(withTemporary, result)})`;
  }

  #statements([statement, ...rest], outer, mayReturn) {
    if (!statement) return 'void 0';
    const scope = { ...outer, names: new Map(outer.names) };
    const value = (node) => `(${this.rewrite(node, scope)})`;
    const branch = (node, returns) => `(${this.#statements(node?.statements ?? (node ? [node] : []), scope, returns)})`;
    const remainder = () => this.#statements(rest, scope, mayReturn);
    if (ts.isReturnStatement(statement) && mayReturn)
      return statement.expression ? value(statement.expression) : 'void 0';
    if (ts.isExpressionStatement(statement)) return `${value(statement.expression)}, ${remainder()}`;
    if (ts.isIfStatement(statement)) {
      const { expression, thenStatement, elseStatement } = statement;
      const start = `${value(expression)} ?`;
      if (ts.isReturnStatement(thenStatement) && !elseStatement)
        return `${start} ${branch(thenStatement, mayReturn)} : (${remainder()})`;
      return `${start} ${branch(thenStatement, false)} : ${branch(elseStatement, false)}, ${remainder()}`;
    }
    if (!ts.isVariableStatement(statement)) throw REFUSAL;
    const steps = statement.declarationList.declarations.flatMap(({ name, initializer }) => {
      if (!initializer || ts.isArrayBindingPattern(name)) throw REFUSAL;
      if (ts.isIdentifier(name)) return bindTemporary(scope, name.text, value(initializer));
      const isShorthand = (element) => element.getText() === element.name.text;
      if (!name.elements.every(isShorthand)) throw REFUSAL;
      const whole = bindTemporary(scope, '', value(initializer));
      return [
        whole,
        ...name.elements.map(({ name: key }) => bindTemporary(scope, key.text, scope.names.get('') + this.access(key))),
      ];
    });
    return steps.reduceRight(withTemporary, remainder());
  }
}

function constructorCall({ text }) {
  const end = text.lastIndexOf('/');
  return `RegExp(${JSON.stringify(text.slice(1, end))}, '${text.slice(end + 1)}')`;
}

function bindTemporary(scope, name, value) {
  const temporary = `$${scope.next++}`;
  scope.host.temporaries.add(temporary);
  scope.names.set(name, temporary);
  return { temporary, value };
}

/** Whether a property access that is part of an assignment, a call or another access only has its value taken. */
function isRead(node) {
  const { parent } = node;
  return isAssignment(parent) ? parent.right === node : !ts.isCallExpression(parent);
}

/** The variables that another function may assign while this one runs: by name, which errs on the safe side. */
function sharedVariables(host) {
  let outermost = host;
  for (let node = host; node; node = node.parent) if (ts.isFunctionLike(node)) outermost = node;
  const shared = new Set();
  contains(outermost, (node) => {
    const owner = ts.findAncestor(node, ts.isFunctionLike);
    if (owner !== host) for (const name of assignedNames(node)) shared.add(name);
    return false;
  });
  return shared;
}

import ts from 'typescript';
import { contains, isAssignment } from './targets.js';

const TEMPORARY = /^\$\d+$/;

function parse(text) {
  return ts.createSourceFile('expression.ts', `(${text})`, ts.ScriptTarget.ES2022, true);
}

function assignsTemporary(node) {
  return isAssignment(node) && TEMPORARY.test(node.left?.text);
}

/** Getters are taken to have no effects. */
function hasEffect(node) {
  if (isAssignment(node)) return !assignsTemporary(node);
  const kinds = [ts.isCallLikeExpression, ts.isDeleteExpression, ts.isYieldExpression, ts.isAwaitExpression];
  return kinds.some((isKind) => isKind(node));
}

/** Whether the value is the same, and does the same, when it is computed at its one `use` within `rest`. */
function canWait(value, rest, use) {
  // A member that is called where it is taken would get a `this`.
  if (ts.isCallExpression(use.parent) && use.parent.expression === use) return false;
  if (/^[\s(]*$/.test(rest.text.slice(0, use.getStart()))) return true;
  const comesFirst = (test) => contains(rest, (node) => node.end <= use.pos && test(node));
  if (contains(value, hasEffect) || comesFirst(hasEffect)) return false;
  // The value may use the same temporaries as the rest.
  return !contains(value, assignsTemporary) || !comesFirst(assignsTemporary);
}

/** The expression `rest` with a temporary bound to a value before it, or with the value in its place if that is safe. */
export function withTemporary(rest, { temporary, value }) {
  const [valueTree, restTree] = [parse(value), parse(rest)];
  const uses = [];
  contains(restTree, (node) => void (ts.isIdentifier(node) && node.text === temporary && uses.push(node)));
  if (uses.length === 0) return contains(valueTree, hasEffect) ? `${value}, ${rest}` : rest;
  if (uses.length > 1 || !canWait(valueTree, restTree, uses[0])) return `${temporary} = ${value}, ${rest}`;
  return `${restTree.text.slice(1, uses[0].getStart())}(${value})${restTree.text.slice(uses[0].end, -1)}`;
}

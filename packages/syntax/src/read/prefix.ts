import { Char, isDigit } from '../characters.js';
import type { Operators } from '../operators.js';
import { Token, startsTerm, type Scanner } from './scanner.js';

/**
 * Decides whether the name of a prefix operator, just passed, applies to what follows or is an atom.
 *
 * A `reluctant` operator is an atom before any infix operator, even one that could start a term: `index - 1`.
 */
export function hasOperand(scanner: Scanner, operators: Operators, reluctant: boolean): boolean {
  if (scanner.token !== Token.Name) return startsTerm(scanner.token);
  if (!reluctant && canLeadOperand(scanner, operators)) return true;
  if (operators.postfix(scanner.name)) return false;
  if (!isInfix(scanner.name, operators)) return true;

  // In a run of infix names, as in `dynamic mod/2` or `\+ = a`, operators and atoms alternate. Its end says which
  // are which: the last is an operator exactly when a term follows.
  const ahead = scanner.fork();
  let oddLength = true;
  while (ahead.advance() === Token.Name && isInfix(ahead.name, operators) && !canLeadOperand(ahead, operators)) {
    oddLength = !oddLength;
  }
  return oddLength !== startsTerm(ahead.token);
}

/** Whether the current token is the sign of a negative number, given that a term starts here. */
export function isMinusSign(scanner: Scanner): boolean {
  return scanner.name === '-' && isDigit(scanner.following) && !scanner.isQuoted;
}

function canLeadOperand(scanner: Scanner, operators: Operators): boolean {
  return scanner.following === Char.OpenParen || isMinusSign(scanner) || operators.prefix(scanner.name) !== undefined;
}

function isInfix(name: string, operators: Operators): boolean {
  return name !== ',' && name !== '|' && operators.infix(name)?.quiet === false;
}

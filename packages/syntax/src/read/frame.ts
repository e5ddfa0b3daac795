import { Token } from './scanner.js';
import type { Problem } from './syntax-error.js';

/** What the term being read will become part of. */
export const enum Slot {
  Clause,
  Parentheses,
  Braces,
  Argument,
  Element,
  Tail,
  /** The last operand of a prefix or infix operator. */
  Operand,
}

/** A construct that has been opened and waits for a term. The parser's stack is a chain of these. */
export interface Frame {
  readonly parent: Frame | undefined;
  readonly slot: Slot;
  /** The slot of the nearest frame that is not an operator's. It decides what a comma or a bar means. */
  readonly enclosure: Slot;
  /** Where the parts read so far start on the parser's stack of terms. */
  readonly base: number;
  /** The name of the compound to be built. */
  readonly name: string;
  /** The priority that the finished construct will have. */
  readonly priority: number;
  /** The highest priority that the awaited term may have. */
  readonly limit: number;
}

export function commaIsOperator({ enclosure }: Frame): boolean {
  return enclosure <= Slot.Braces;
}

export function barIsOperator({ enclosure }: Frame): boolean {
  return enclosure <= Slot.Argument;
}

/** What is wrong when `token` follows a whole term in `slot`, and neither continues nor closes it. */
export function problemAfterTerm(slot: Slot, token: Token): Problem {
  if (token <= Token.OpenBrace) return 'operator_expected';
  if (slot === Slot.Clause) return token === Token.Bar ? 'operator_expected' : 'unmatched_bracket';
  if (slot === Slot.Tail && (token === Token.Comma || token === Token.Bar)) return 'list_rest';
  if (slot === Slot.Element || slot === Slot.Tail) return 'missing_bracket';
  return slot === Slot.Braces ? 'missing_brace' : 'missing_parenthesis';
}

import { Tag, payloadOf, tagOf, type Cell, type Symbols } from '@tabulog/terms';

/** `left + sign * right`, for integers of any size. */
export function offset(symbols: Symbols, left: Cell, sign: 1 | -1, right: Cell): Cell {
  if (tagOf(left) === Tag.Small && tagOf(right) === Tag.Small) {
    return symbols.integer(payloadOf(left) + sign * payloadOf(right));
  }
  return symbols.integer(BigInt(symbols.integerValue(left)) + BigInt(sign) * BigInt(symbols.integerValue(right)));
}

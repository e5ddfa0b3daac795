import { Known, Tag, payloadOf, tagOf } from '@tabulog/terms';
import type { Token } from '@tabulog/tries';

/**
 * An instruction is two cells. Its continuation is the next instruction, so a program lists its trie in preorder.
 * The first cell packs `alternative | proceeds | type | choice`.
 */
export const enum Instruction {
  Operation,
  Symbol,
  Size,
}

export const enum Operation {
  ChoiceMask = 3,
  TypeMask = 7 << 2,
  /** The instruction is a leaf, and ends as `proceed` does. */
  Proceeds = 1 << 5,
  AlternativeShift = 6,
  /** The address of an alternative must fit in the bits that are left. */
  MaxCells = 1 << 25,
}

/** An instruction's place among its siblings. Bit 0 says that one follows, and bit 1 that one came before. */
export const enum Choice {
  Do,
  Try,
  Trust,
  Retry,
}

export const enum Type {
  Constant = 0 << 2,
  Structure = 1 << 2,
  List = 2 << 2,
  /** The first occurrence of a variable. */
  Variable = 3 << 2,
  /** A later one. */
  Value = 4 << 2,
  /** A whole term of the global trie, which the symbol refers to. */
  SubsTerm = 5 << 2,
  /** The same for an atomic term, which is the symbol itself. It spares a visit to the global trie. */
  AtomicSubsTerm = 6 << 2,
  /** Matches nothing: the one answer of a call without variables. */
  Proceed = 7 << 2,
}

/** `variables` counts those that occur earlier on the path. */
export function typeOf(token: Token, variables: number): Type {
  switch (tagOf(token)) {
    case Tag.Ref:
      return payloadOf(token) < variables ? Type.Value : Type.Variable;
    case Tag.Functor:
      return token === Known.Cons ? Type.List : Type.Structure;
    case Tag.Structure:
      return Type.SubsTerm;
    default:
      return Type.Constant;
  }
}

/** The code of one table. */
export interface Program {
  readonly code: Int32Array;
  /** The size of its variable array. */
  readonly variables: number;
}

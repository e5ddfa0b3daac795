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
  TypeMask = 15 << 2,
  /** The bit of a type that says that it is not one of the simple ones, which run in a loop of their own. */
  IsRare = 8 << 2,
  /** The instruction is a leaf, and ends as `proceed` does. */
  Proceeds = 1 << 6,
  AlternativeShift = 7,
  OpcodeMask = (1 << AlternativeShift) - 1,
  /** The address of an alternative must fit in the bits that are left. */
  MaxCells = 1 << 24,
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
  /** An atomic term of the global trie. The symbol is the term itself, which spares a visit there. */
  AtomicSubsTerm = 4 << 2,
  /** A later occurrence of a variable. */
  Value = 8 << 2,
  /** A term of the global trie, which the symbol refers to. */
  SubsTerm = 9 << 2,
  GroundSubsTerm = 10 << 2,
  /** Matches nothing: the one answer of a call without variables. */
  Proceed = 11 << 2,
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

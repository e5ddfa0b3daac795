/** The instructions of the emulator. The operands follow the opcode in the order given. The first have `HANDLERS`. */
export const enum Op {
  /** register, other register */
  GetValue,
  /** register, constant */
  GetConstant,
  /** continuation, count, registers to save */
  Allocate,
  /** count, registers to load */
  Deallocate,
  /** alternative, count, registers to save */
  TryMeElse,
  /** count, registers to load */
  TrustMe,
  /** register */
  GetLevel,
  /** register */
  Mark,
  /** register */
  Cut,
  /** register */
  SoftCut,
  /** predicate id, address to go to if it fails or `BACKTRACK` */
  Builtin,
  /** register, functor, arity. Chooses read or write mode for the `Unify` instructions that follow. */
  GetStructure,
  /** register */
  UnifyVariable,
  /** register */
  UnifyValue,
  /** constant */
  UnifyConstant,
  /** register */
  PutVariable,
  /** register, source register */
  PutValue,
  /** register, constant */
  PutConstant,
  /** register, functor, arity. Chooses write mode. */
  PutStructure,
  /** entry label */
  Execute,
  Proceed,
  Fail,
}

export const BACKTRACK = -1;

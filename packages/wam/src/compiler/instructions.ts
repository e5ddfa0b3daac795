import type { Cell } from '@tabulog/terms';
import type { Predicate } from '../database/predicate.js';
import type { Label } from '../runtime/labels.js';

/**
 * WAM code before it is flattened: operands are whole terms, and variables are numbered registers. The assembler
 * and the code generator both start from here. A register is written once, where it is first met.
 */
export type Register = number;

export type Operand =
  | { readonly kind: 'constant'; readonly cell: Cell }
  | { readonly kind: 'register'; readonly register: Register }
  | { readonly kind: 'structure'; readonly functor: Cell; readonly args: readonly Operand[] };

export interface Invocation {
  readonly predicate: Predicate;
  readonly args: readonly Operand[];
}

export type Instruction =
  /** Unifies a register with a term. */
  | { readonly op: 'get'; readonly register: Register; readonly term: Operand }
  /** Builds a term in a register. With no term, makes a new variable. */
  | { readonly op: 'put'; readonly register: Register; readonly term: Operand | undefined }
  | ({ readonly op: 'builtin' } & Invocation)
  /** `getLevel` names the choice point from before the call, `mark` the newest one. The cuts use such names. */
  | { readonly op: 'getLevel' | 'cut' | 'softCut'; readonly register: Register }
  /** The mark of a condition is used only by the cut that ends it. */
  | { readonly op: 'mark'; readonly register: Register; readonly isCondition?: boolean }
  /** Saves the inputs of a block in an environment frame, or in a choice point, that leads to it. */
  | { readonly op: 'allocate' | 'try'; readonly block: Block }
  // The rest end a sequence.
  | { readonly op: 'branch'; readonly tests: readonly Invocation[]; readonly then: Code; readonly otherwise: Code }
  | ({ readonly op: 'execute' } & Invocation)
  | { readonly op: 'proceed' | 'fail' };

export type Code = readonly Instruction[];

/** The code from one label to the next call, exit or failure. */
export interface Block {
  /** Says where the inputs are: in the argument registers, in the current frame or in the newest choice point. */
  readonly kind: 'clause' | 'continuation' | 'alternative';
  readonly label: Label;
  readonly inputs: readonly Register[];
  readonly code: Code;
}

/** Adds the registers that occur in the operands to `found`. */
export function addRegisters(operands: readonly Operand[], found: Set<Register>): Set<Register> {
  for (const operand of operands) {
    if (operand.kind === 'register') found.add(operand.register);
    else if (operand.kind === 'structure') addRegisters(operand.args, found);
  }
  return found;
}

import type { Operand, Register } from '@tabulog/wam';
import { isPointer, js, type Body, type Js } from './source.js';

/** Leaves the solution at hand, and those after it, to the machine. */
export const REFUSE = 'break solutions;';
/** Failure goes on with the next fact, or outside any lookup with the next solution. */
export const FAIL = 'continue;';

/** An expression for a value, or the number of a variable that has none yet. */
export type Value = Js | number;

/** What all the branches of one join share. */
export interface JoinState {
  readonly body: Body;
  variables: number;
  /** False once the code has turned out to need more than a join can do. */
  isPossible: boolean;
}

/** What the registers hold at one point of a join. Variables are bound here, while the code is written. */
export class JoinValues {
  constructor(
    private readonly state: JoinState,
    /** The values of the solution that have not been found to be atomic. */
    private readonly unchecked: Set<Value>,
    private readonly registers = new Map<Register, Value>(),
  ) {}

  /** A copy for one branch. */
  fork(): JoinValues {
    return new JoinValues(this.state, new Set(this.unchecked), new Map(this.registers));
  }

  set(register: Register, value: Value): void {
    this.registers.set(register, value);
  }

  /** A register that is met for the first time holds a new variable. */
  get(register: Register): Value {
    if (!this.registers.has(register)) this.set(register, this.state.variables++);
    return this.registers.get(register) as Value;
  }

  of(term: Operand): Value {
    if (term.kind === 'register') return this.get(term.register);
    return this.bound(term.kind === 'constant' ? js`${term.cell}` : undefined);
  }

  bound(value: Value | undefined): Js {
    this.state.isPossible &&= typeof value === 'string';
    return String(value);
  }

  /** A value of the solution may be any term, as long as it is only passed on. */
  atomic(value: Value): Js {
    const local = this.bound(value);
    if (this.unchecked.delete(value)) this.state.body.emit(js`if (${isPointer(local)}) ${REFUSE}`);
    return local;
  }

  unify(left: Value, right: Value): void {
    if (typeof right === 'number') [left, right] = [right, left];
    if (typeof left === 'number') {
      for (const [register, value] of this.registers) if (value === left) this.set(register, right);
    } else {
      this.state.body.emit(js`if (${this.atomic(left)} !== ${this.atomic(right)}) ${FAIL}`);
    }
  }
}

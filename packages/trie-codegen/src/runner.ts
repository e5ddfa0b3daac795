import { Arena, payloadOf, type Cell } from '@tabulog/terms';
import type { TableLayout, Token } from '@tabulog/tries';
import type { Label, Machine } from '@tabulog/wam';
import { Choice, Instruction, Operation, Type, type Program } from './instructions.js';
import { Registers } from './registers.js';

const enum Slot {
  Owner,
  Program,
  Alternative,
  Registers,
  Variables,
  Size,
}

/** The commonest instruction of a large table, which needs nothing restored but one register. */
const RETRY_LAST_CONSTANT = Choice.Retry | Type.Constant | Operation.Proceeds;

/** Executes the programs of completed tables. */
export class Runner {
  readonly retry: Label;
  private readonly registers: Registers;
  private readonly term: Arena;

  constructor(
    private readonly machine: Machine,
    private readonly layout: TableLayout,
    private readonly programs: readonly (Program | undefined)[],
  ) {
    this.registers = new Registers(machine.heap);
    this.term = new Arena(machine.budget, { purpose: 'stack' });
    this.retry = machine.labels.define(this.backtrack, { rawSlots: Slot.Registers });
  }

  run(owner: number, program: number, width: number, factor: Cell): Label {
    const { machine } = this;
    const { code, variables } = this.programs[program] as Program;
    this.registers.start(machine.heap.cells, payloadOf(factor), width, variables);
    return this.execute(owner, program, code, 0) ? machine.proceed() : machine.fail();
  }

  private readonly backtrack = (): Label => {
    const { machine } = this;
    // A continuation that only records each answer is served here, with no step of its own.
    do {
      machine.fuel--;
      if (!this.takeAlternative(machine.restore())) break;
      const continuation = machine.proceed();
      const sink = machine.labels.sinks[continuation];
      if (sink === undefined) return continuation;
      sink();
    } while (machine.fuel >= 0 && machine.fail() === this.retry);
    return machine.fail();
  };

  private takeAlternative(choice: number): boolean {
    const { machine, registers } = this;
    const program = machine.slot(choice, Slot.Program);
    const { code } = this.programs[program] as Program;
    const at = machine.slot(choice, Slot.Alternative);
    const operation = code[at + Instruction.Operation];
    if ((operation & Operation.OpcodeMask) === RETRY_LAST_CONSTANT) {
      machine.setSlot(choice, Slot.Alternative, operation >> Operation.AlternativeShift);
      return registers.getLastConstant(machine.slot(choice, Slot.Registers), code[at + Instruction.Symbol]);
    }
    registers.restore(machine.slot(choice, Slot.Registers), machine.slot(choice, Slot.Variables));
    return this.execute(machine.slot(choice, Slot.Owner), program, code, at);
  }

  /** Runs from an instruction down to a leaf, or until a get operation fails. */
  private readonly execute = (owner: number, program: number, code: Int32Array, from: number): boolean => {
    const { machine, registers } = this;
    for (let at = from | 0; ; at += Instruction.Size) {
      const operation = code[at + Instruction.Operation];
      const choice = operation & Operation.ChoiceMask;
      const alternative = operation >> Operation.AlternativeShift;
      if (choice === Choice.Retry) machine.setSlot(machine.choices.top, Slot.Alternative, alternative);
      else if (choice === Choice.Try) this.pushChoice(owner, program, alternative);
      else if (choice === Choice.Trust) machine.popChoice();
      if (operation & Operation.IsRare) {
        if (!this.getRare(operation & Operation.TypeMask, code[at + Instruction.Symbol])) return false;
      } else if ((at = registers.getRun(code, at)) < 0) {
        return false;
      }
      if (code[at + Instruction.Operation] & Operation.Proceeds) return true;
    }
  };

  private getRare(type: Type, symbol: Token): boolean {
    const { registers, term } = this;
    if (type === Type.Proceed) return true;
    if (type === Type.Value) return registers.getValue(symbol);
    if (type === Type.GroundSubsTerm && this.layout.loadShared)
      return registers.getTerm(this.layout.loadShared(symbol));
    term.top = 0;
    this.layout.climbShared?.(symbol, term);
    for (let at = term.top - 1; at >= 0; at--) if (!registers.get(term.cells[at])) return false;
    return true;
  }

  private pushChoice(owner: number, program: number, alternative: number): void {
    const { machine, registers } = this;
    registers.save();
    const choice = machine.pushChoice(this.retry, Slot.Size);
    machine.setSlot(choice, Slot.Owner, owner);
    machine.setSlot(choice, Slot.Program, program);
    machine.setSlot(choice, Slot.Alternative, alternative);
    machine.setSlot(choice, Slot.Registers, registers.saved);
    machine.setSlot(choice, Slot.Variables, registers.variables);
  }
}

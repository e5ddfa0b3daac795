import { Limit } from '../runtime/layout.js';
import type { CompiledClause } from './compile.js';
import type { Block, Code, Instruction, Invocation, Operand, Register } from './instructions.js';
import { BACKTRACK, Op } from './opcodes.js';

type Structure = Extract<Operand, { kind: 'structure' }>;

/** A clause's variables lie above the arguments, and one spare, in the machine's registers. */
const FIRST_VARIABLE = Limit.Arity + 1;

/** Flattens the blocks of a clause into instructions for the emulator. */
export class Assembler {
  readonly words: number[] = [];
  private known = new Set<Register>();
  private nextTemporary = 0;

  constructor(private readonly clause: CompiledClause) {}

  /** Appends a block and returns its address. */
  block({ kind, inputs, code }: Block): number {
    const start = this.words.length;
    this.known = new Set(inputs);
    if (kind === 'clause') inputs.forEach((register, index) => this.emit(Op.PutValue, at(register), index));
    else this.emit(kind === 'continuation' ? Op.Deallocate : Op.TrustMe, inputs.length, ...inputs.map(at));
    this.sequence(code);
    return start;
  }

  private emit(op: Op, ...operands: number[]): number {
    return this.words.push(op, ...operands);
  }

  private sequence(code: Code): void {
    for (const instruction of code) {
      this.nextTemporary = at(this.clause.registerCount);
      this.instruction(instruction);
    }
  }

  private instruction(instruction: Instruction): void {
    switch (instruction.op) {
      case 'get':
        this.get(at(instruction.register), instruction.term);
        break;
      case 'put':
        if (instruction.term) this.put(at(instruction.register), instruction.term);
        else this.emit(Op.PutVariable, at(instruction.register));
        this.known.add(instruction.register);
        break;
      case 'builtin':
        this.builtin(instruction);
        break;
      case 'getLevel':
      case 'mark':
        this.emit(instruction.op === 'mark' ? Op.Mark : Op.GetLevel, at(instruction.register));
        break;
      case 'cut':
      case 'softCut':
        this.emit(instruction.op === 'cut' ? Op.Cut : Op.SoftCut, at(instruction.register));
        break;
      case 'allocate':
      case 'try': {
        const { label, inputs } = instruction.block;
        this.emit(instruction.op === 'try' ? Op.TryMeElse : Op.Allocate, label, inputs.length, ...inputs.map(at));
        break;
      }
      case 'branch': {
        const jumps = instruction.tests.map((test) => this.builtin(test));
        const known = new Set(this.known);
        this.sequence(instruction.then);
        for (const jump of jumps) this.words[jump] = this.words.length;
        this.known = known;
        this.sequence(instruction.otherwise);
        break;
      }
      case 'execute':
        this.putArguments(instruction);
        this.emit(Op.Execute, instruction.predicate.entry);
        break;
      default:
        this.emit(instruction.op === 'proceed' ? Op.Proceed : Op.Fail);
    }
  }

  /** Returns the address of the operand that says where a failure goes. */
  private builtin(invocation: Invocation): number {
    this.putArguments(invocation);
    return this.emit(Op.Builtin, invocation.predicate.id, BACKTRACK) - 1;
  }

  private putArguments({ args }: Invocation): void {
    args.forEach((argument, index) => {
      this.put(index, argument);
    });
  }

  /** Whether this is the first occurrence of a register. */
  private meet(register: Register): boolean {
    return this.known.size < this.known.add(register).size;
  }

  private get(source: number, term: Operand): void {
    if (term.kind === 'constant') {
      this.emit(Op.GetConstant, source, term.cell);
    } else if (term.kind === 'register') {
      this.emit(this.meet(term.register) ? Op.PutValue : Op.GetValue, at(term.register), source);
    } else {
      this.emit(Op.GetStructure, source, term.functor, term.args.length);
      const inner: [number, Structure][] = [];
      for (const argument of term.args) {
        if (argument.kind === 'structure') {
          this.emit(Op.UnifyVariable, this.nextTemporary);
          inner.push([this.nextTemporary++, argument]);
        } else {
          this.unify(argument);
        }
      }
      for (const [temporary, structure] of inner) this.get(temporary, structure);
    }
  }

  private put(target: number, term: Operand): void {
    if (term.kind === 'constant') {
      this.emit(Op.PutConstant, target, term.cell);
    } else if (term.kind === 'register') {
      if (this.meet(term.register)) this.emit(Op.PutVariable, at(term.register));
      this.emit(Op.PutValue, target, at(term.register));
    } else {
      const temporaries = term.args.map((argument) => {
        const temporary = argument.kind === 'structure' ? this.nextTemporary++ : undefined;
        if (temporary !== undefined) this.put(temporary, argument);
        return temporary ?? 0;
      });
      this.emit(Op.PutStructure, target, term.functor, term.args.length);
      term.args.forEach((argument, index) => {
        if (argument.kind === 'structure') this.emit(Op.UnifyValue, temporaries[index]);
        else this.unify(argument);
      });
    }
  }

  private unify(term: Exclude<Operand, Structure>): void {
    if (term.kind === 'constant') this.emit(Op.UnifyConstant, term.cell);
    else this.emit(this.meet(term.register) ? Op.UnifyVariable : Op.UnifyValue, at(term.register));
  }
}

/** The machine register that holds a variable of the clause. */
function at(register: Register): number {
  return FIRST_VARIABLE + register;
}

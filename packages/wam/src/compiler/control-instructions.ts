import { payloadOf, unify } from '@tabulog/terms';
import { applyBuiltin } from '../database/builtin-step.js';
import type { Builtin } from '../database/predicate.js';
import type { Machine } from '../runtime/machine.js';
import { barrierCell } from '../runtime/stacks.js';
import { BACKTRACK } from './opcodes.js';

/** Given the address of its operands, returns that of the next instruction, or `BACKTRACK`. */
type Handler = (machine: Machine, code: Int32Array, pc: number) => number;

const getValue: Handler = ({ heap, args }, code, pc) =>
  unify(heap, args[code[pc]], args[code[pc + 1]]) ? pc + 2 : BACKTRACK;

const getConstant: Handler = ({ heap, args }, code, pc) =>
  unify(heap, args[code[pc]], code[pc + 1]) ? pc + 2 : BACKTRACK;

const allocate: Handler = (machine, code, pc) => {
  const slots = machine.pushFrame(code[pc++], code[pc]);
  const { cells } = machine.heap;
  for (let index = 0, count = code[pc++]; index < count; index++) cells[slots + index] = machine.args[code[pc++]];
  return pc;
};

const deallocate: Handler = (machine, code, pc) => {
  const slots = machine.popFrame();
  const { cells } = machine.heap;
  for (let index = 0, count = code[pc++]; index < count; index++) machine.args[code[pc++]] = cells[slots + index];
  return pc;
};

const tryMeElse: Handler = (machine, code, pc) => {
  const choice = machine.pushChoice(code[pc++], code[pc]);
  for (let index = 0, count = code[pc++]; index < count; index++)
    machine.setSlot(choice, index, machine.args[code[pc++]]);
  return pc;
};

const trustMe: Handler = (machine, code, pc) => {
  const choice = machine.restore();
  for (let index = 0, count = code[pc++]; index < count; index++)
    machine.args[code[pc++]] = machine.slot(choice, index);
  machine.popChoice();
  return pc;
};

const getLevel: Handler = (machine, code, pc) => {
  machine.args[code[pc]] = barrierCell(machine.barrier);
  return pc + 1;
};

const mark: Handler = (machine, code, pc) => {
  machine.args[code[pc]] = barrierCell(machine.choices.top);
  return pc + 1;
};

const cut: Handler = (machine, code, pc) => {
  machine.cut(payloadOf(machine.args[code[pc]]));
  return pc + 1;
};

const softCut: Handler = (machine, code, pc) => {
  machine.metaCall.softCut(payloadOf(machine.args[code[pc]]));
  return pc + 1;
};

const builtin: Handler = (machine, code, pc) => {
  const predicate = machine.database.predicates[(machine.builtinId = code[pc])];
  return applyBuiltin(machine.heap, predicate.builtin as Builtin, machine.args, predicate.arity)
    ? pc + 2
    : code[pc + 1];
};

/**
 * The heavier instructions, by opcode. V8 optimises the emulator's loop almost at once, and again whenever it meets an
 * instruction for the first time. Behind a table, these add nothing to that cost.
 */
export const HANDLERS: readonly Handler[] = [
  getValue,
  getConstant,
  allocate,
  deallocate,
  tryMeElse,
  trustMe,
  getLevel,
  mark,
  cut,
  softCut,
  builtin,
];

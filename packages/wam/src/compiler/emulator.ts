import { Tag, isRef, makeCell, payloadOf, unify } from '@tabulog/terms';
import type { Label } from '../runtime/labels.js';
import type { Machine } from '../runtime/machine.js';
import { HANDLERS } from './control-instructions.js';
import { BACKTRACK, Op } from './opcodes.js';

/** Runs one block, from address `pc` of `code`. */
export function emulate(machine: Machine, code: Int32Array, pc: number): Label {
  const { heap, args: registers } = machine;
  /** The WAM's S register: the address of the next argument of the current structure. */
  let next = 0;
  let writing = false;
  while (pc !== BACKTRACK) {
    const op: Op = code[pc++];
    switch (op) {
      case Op.GetStructure: {
        let term = heap.deref(registers[code[pc]]);
        writing = isRef(term);
        if (writing) heap.bind(term, (term = heap.blankCompound(code[pc + 1], code[pc + 2])));
        next = payloadOf(term);
        pc = writing || heap.hasFunctor(term, code[pc + 1]) ? pc + 3 : BACKTRACK;
        break;
      }
      case Op.UnifyVariable:
        if (writing) heap.cells[next] = makeCell(Tag.Ref, next);
        registers[code[pc++]] = heap.cells[next++];
        break;
      case Op.UnifyValue:
      case Op.UnifyConstant: {
        const term = op === Op.UnifyValue ? registers[code[pc++]] : code[pc++];
        if (writing) heap.cells[next++] = term;
        else if (!unify(heap, heap.cells[next++], term)) pc = BACKTRACK;
        break;
      }
      case Op.PutVariable:
        registers[code[pc++]] = heap.newVariable();
        break;
      case Op.PutValue:
        registers[code[pc++]] = registers[code[pc++]];
        break;
      case Op.PutConstant:
        registers[code[pc++]] = code[pc++];
        break;
      case Op.PutStructure:
        next = payloadOf((registers[code[pc]] = heap.blankCompound(code[pc + 1], code[pc + 2])));
        writing = true;
        pc += 3;
        break;
      case Op.Execute:
        return code[pc];
      case Op.Proceed:
        return machine.proceed();
      case Op.Fail:
        pc = BACKTRACK;
        break;
      default:
        pc = HANDLERS[op](machine, code, pc);
    }
  }
  return machine.fail();
}

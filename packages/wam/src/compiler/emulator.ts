import { Tag, isRef, makeCell, payloadOf, unify } from '@tabulog/terms';
import { applyBuiltin } from '../database/builtin-step.js';
import type { Builtin } from '../database/predicate.js';
import type { Label } from '../runtime/labels.js';
import type { Machine } from '../runtime/machine.js';
import { barrierCell } from '../runtime/stacks.js';
import { BACKTRACK, Op } from './opcodes.js';

/** Runs one block, from address `pc` of `code`. */
export function emulate(machine: Machine, code: Int32Array, pc: number): Label {
  const { heap, args: registers } = machine;
  /** The WAM's S register: the address of the next argument of the current structure. */
  let next = 0;
  let writing = false;
  for (;;) {
    const op: Op = code[pc++];
    switch (op) {
      case Op.GetValue:
        if (!unify(heap, registers[code[pc++]], registers[code[pc++]])) return machine.fail();
        break;
      case Op.GetConstant:
        if (!unify(heap, registers[code[pc++]], code[pc++])) return machine.fail();
        break;
      case Op.GetStructure: {
        let term = heap.deref(registers[code[pc]]);
        writing = isRef(term);
        if (writing) heap.bind(term, (term = heap.blankCompound(code[pc + 1], code[pc + 2])));
        else if (!heap.hasFunctor(term, code[pc + 1])) return machine.fail();
        next = payloadOf(term);
        pc += 3;
        break;
      }
      case Op.UnifyVariable:
        if (writing) heap.cells[next] = makeCell(Tag.Ref, next);
        registers[code[pc++]] = heap.cells[next++];
        break;
      case Op.UnifyValue:
        if (writing) heap.cells[next++] = registers[code[pc++]];
        else if (!unify(heap, heap.cells[next++], registers[code[pc++]])) return machine.fail();
        break;
      case Op.UnifyConstant:
        if (writing) heap.cells[next++] = code[pc++];
        else if (!unify(heap, heap.cells[next++], code[pc++])) return machine.fail();
        break;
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
      case Op.Allocate: {
        const slots = machine.pushFrame(code[pc++], code[pc]);
        for (let index = 0, count = code[pc++]; index < count; index++)
          heap.cells[slots + index] = registers[code[pc++]];
        break;
      }
      case Op.Deallocate: {
        const slots = machine.popFrame();
        for (let index = 0, count = code[pc++]; index < count; index++)
          registers[code[pc++]] = heap.cells[slots + index];
        break;
      }
      case Op.TryMeElse: {
        const choice = machine.pushChoice(code[pc++], code[pc]);
        for (let index = 0, count = code[pc++]; index < count; index++)
          machine.setSlot(choice, index, registers[code[pc++]]);
        break;
      }
      case Op.TrustMe: {
        const choice = machine.restore();
        for (let index = 0, count = code[pc++]; index < count; index++)
          registers[code[pc++]] = machine.slot(choice, index);
        machine.popChoice();
        break;
      }
      case Op.GetLevel:
        registers[code[pc++]] = barrierCell(machine.barrier);
        break;
      case Op.Mark:
        registers[code[pc++]] = barrierCell(machine.choices.top);
        break;
      case Op.Cut:
        machine.cut(payloadOf(registers[code[pc++]]));
        break;
      case Op.SoftCut:
        machine.metaCall.softCut(payloadOf(registers[code[pc++]]));
        break;
      case Op.Builtin: {
        const { builtin, arity } = machine.database.predicates[(machine.builtinId = code[pc])];
        if (applyBuiltin(heap, builtin as Builtin, registers, arity)) pc += 2;
        else if (code[pc + 1] === BACKTRACK) return machine.fail();
        else pc = code[pc + 1];
        break;
      }
      case Op.Execute:
        return code[pc];
      case Op.Proceed:
        return machine.proceed();
      case Op.Fail:
        return machine.fail();
    }
  }
}

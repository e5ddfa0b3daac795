import { addRegisters, type Block, type Code, type Instruction, type Predicate, type Register } from '@tabulog/wam';
import { isEvaluation } from './builtin-writer.js';
import { weightOf } from './code-writer.js';

/** V8 is slow to optimise a large function, so heavier continuations are left as functions of their own. */
const MAX_RETURN_WEIGHT = 160;

/** Whether a call to a predicate from its own clauses may skip its entry. */
export function canLoop({ dynamic, entry, resolution }: Predicate): boolean {
  return !dynamic && entry === resolution;
}

function flatten(code: Code): Instruction[] {
  return code.flatMap((step) => (step.op === 'branch' ? [...flatten(step.then), ...flatten(step.otherwise)] : [step]));
}

/** The continuations that the predicate's calls to itself return to. */
export function returnPoints(clauses: readonly Block[], predicate: Predicate): Block[] {
  const found: Block[] = [];
  const waiting = canLoop(predicate) ? [...clauses] : [];
  for (const { code } of waiting) {
    flatten(code).forEach((instruction, at, all) => {
      if (instruction.op !== 'allocate') return;
      const next = all.at(at + 1);
      if (next?.op === 'execute' && next.predicate === predicate) found.push(instruction.block);
      waiting.push(instruction.block);
    });
  }
  return found.reduce((weight, { code }) => weight + weightOf(code), 0) > MAX_RETURN_WEIGHT ? [] : found;
}

/** Whether the choice of a clause may depend on a register, which must then be dereferenced first. */
export function inspects({ code }: Block, register: Register): boolean {
  return code.some((instruction) =>
    instruction.op === 'get'
      ? instruction.register === register && instruction.term.kind !== 'register'
      : instruction.op === 'builtin' &&
        instruction.predicate.isTest &&
        addRegisters(instruction.args, new Set()).has(register),
  );
}

/** The index of a cut that only unification, tests and arithmetic come before, or -1. */
export function neckCutAt({ code }: Block): number {
  const [first] = code;
  const end = code.findIndex((instruction) => {
    if (instruction.op === 'builtin') return !instruction.predicate.isTest && !isEvaluation(instruction);
    return instruction.op !== 'get' && instruction.op !== 'put' && instruction.op !== 'getLevel';
  });
  const last = code[end];
  return first.op === 'getLevel' && last.op === 'cut' && last.register === first.register ? end : -1;
}

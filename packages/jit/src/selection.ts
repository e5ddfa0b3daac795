import {
  Choice,
  type Block,
  type CodeUnit,
  type Invocation,
  type Label,
  type Predicate,
  type Step,
} from '@tabulog/wam';
import { isEvaluation } from './builtin-writer.js';
import { narrowCandidates } from './candidates.js';
import { BACKTRACK, CodeWriter, pushChoice, slot, storeArguments } from './code-writer.js';
import { Body, dereference, js, type Js, type Script } from './source.js';

/** Stands for the candidates of a new call, which have yet to be worked out. */
const NEW_CALL = -1;

/**
 * Generates one function for all the clauses of a predicate. Its choice point holds the bits of the clauses still
 * to try, and a last call to the predicate itself is a loop.
 */
export class SelectionWriter {
  private readonly body: Body;
  private readonly args: Js[];
  private readonly retry: Label;

  constructor(
    private readonly script: Script,
    private readonly predicate: Predicate,
    unit: CodeUnit,
  ) {
    this.body = new Body(script);
    this.args = Array.from({ length: predicate.arity }, (_, index) => js`argument${index}`);
    this.retry = unit.reserveLabel({ rawSlots: 1 });
  }

  write(clauses: readonly Block[]): Step {
    const { body, args, script } = this;
    // Without this, V8 would carry the parameters round the loop as tagged values.
    body.emit(...['candidates', ...args].map((parameter) => js`${parameter} |= 0;`));
    body.emit('call: for (;;) {', 'machine.fuel--;', 'const level = choices.top;', ...args.map(dereference));
    body.emit(js`if (candidates === ${NEW_CALL}) {`, js`candidates = ${2 ** clauses.length - 1};`);
    // Up to the first clause that needs a choice point, guards are as quickly run as foreseen.
    const firstToPush = clauses.findIndex((clause) => neckCutAt(clause) < 0);
    const needsGuards = firstToPush >= 0 && firstToPush < clauses.length - 1;
    if (clauses.length > 1) narrowCandidates(body, clauses, args, needsGuards ? firstToPush : clauses.length);
    body.emit('}');
    clauses.forEach((clause, index) => {
      this.clause(clause, 1 << index, index === clauses.length - 1);
    });
    body.emit(BACKTRACK, '}');

    const saved = Array.from({ length: 1 + args.length }, (_, index) => slot('choice', index));
    script.declare(js`const select = (${['candidates', ...args].join(', ')}) => {\n${body.text}\n};`);
    const [step, retry] = script.evaluate(js`[
      () => select(${[js`${NEW_CALL}`, ...args.map((_, index) => js`args[${index}]`)].join(', ')}),
      () => { const choice = machine.restore(); machine.popChoice(); return select(${saved.join(', ')}); },
    ]`) as [Step, Step];
    script.machine.labels.steps[this.retry] = retry;
    return step;
  }

  private clause(clause: Block, bit: number, isLast: boolean): void {
    const { body, args } = this;
    const { code, inputs } = clause;
    const writer = new CodeWriter(body, 'level', (invocation, values) => this.execute(invocation, values));
    const label = body.script.name('clause');
    const cut = isLast ? -1 : neckCutAt(clause);
    body.emit(js`${label}: if ((candidates & ${bit}) !== 0) {`);
    inputs.forEach((register, index) => {
      writer.terms.write(register, args[index], 'current');
    });
    if (cut >= 0) {
      this.tryWithoutChoicePoint(writer, clause, cut, label);
    } else if (!isLast) {
      body.emit(js`if (candidates >= ${2 * bit}) {`);
      pushChoice(body, this.retry, [js`candidates & ${-2 * bit}`, ...args]);
      body.emit('}');
    }
    writer.write(code.slice(cut + 1));
    body.emit('}');
  }

  /** Runs a clause as far as its cut. A failure on the way undoes its work and falls through to the next clause. */
  private tryWithoutChoicePoint(writer: CodeWriter, { code }: Block, cut: number, label: Js): void {
    const { body } = this;
    const neck = code.slice(0, cut);
    const mayBind = neck.some((step) => step.op === 'get' || (step.op === 'builtin' && !step.predicate.isTest));
    const restoreBoundary = js`heap.boundary = Math.max(stack[level + ${Choice.HeapTop}], machine.frozenTop);`;
    writer.terms.failure = js`break ${label};`;
    if (mayBind) {
      const [top, trailTop] = [body.local('heap.boundary = heap.top'), body.local('heap.trailTop')];
      writer.terms.failure = js`{ heap.undo(${trailTop}); heap.top = ${top}; ${restoreBoundary} break ${label}; }`;
    }
    writer.write(neck);
    if (mayBind) body.emit(restoreBoundary);
    writer.terms.failure = BACKTRACK;
  }

  private execute({ predicate }: Invocation, values: readonly Js[]): Js {
    const leave = js`${storeArguments(values)}\nreturn ${predicate.entry};`;
    if (predicate !== this.predicate || predicate.dynamic || predicate.entry !== predicate.resolution) return leave;
    // The values name the clause's own locals and never the arguments, so the order of assignment is free.
    return [
      js`if (machine.fuel < 0 || heap.top > machine.collectAt) {\n${leave}\n}`,
      ...values.map((value, index) => js`${this.args[index]} = ${value};`),
      js`candidates = ${NEW_CALL};`,
      'continue call;',
    ].join('\n');
  }
}

/** The index of a cut that only unification, tests and arithmetic come before, or -1. */
function neckCutAt({ code }: Block): number {
  const [first] = code;
  const end = code.findIndex((instruction) => {
    if (instruction.op === 'builtin') return !instruction.predicate.isTest && !isEvaluation(instruction);
    return instruction.op !== 'get' && instruction.op !== 'put' && instruction.op !== 'getLevel';
  });
  const last = code[end];
  return first.op === 'getLevel' && last.op === 'cut' && last.register === first.register ? end : -1;
}

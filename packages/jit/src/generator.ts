import type { Block, CodeGenerator, CodeUnit, Machine, Predicate, Selection, Step } from '@tabulog/wam';
import { CodeWriter, storeArguments, weightOf } from './code-writer.js';
import { SelectionWriter } from './selection.js';
import { Body, Script, js } from './source.js';

/** Candidates are the bits of one integer. Larger predicates keep their indexes, and their clauses compile singly. */
const MAX_SELECTED_CLAUSES = 30;
/** Keeps a step's allocation within the heap's slack, and its function small enough for V8 to optimise. */
const MAX_WEIGHT = 1200;

export class Generator implements CodeGenerator {
  private isAllowed: boolean | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    readonly threshold: number,
  ) {}

  block(block: Block): Step | undefined {
    if (weightOf(block.code) > MAX_WEIGHT || !this.prepare()) return undefined;
    const body = new Body(new Script(this.machine));
    // No step calls a block, so a block may call the next step itself without the JavaScript stack growing.
    const writer = new CodeWriter(body, 'machine.barrier', ({ predicate }, values) => {
      return js`${storeArguments(values)}\nreturn steps[${predicate.entry}]();`;
    });
    writer.enter(block);
    writer.write(block.code);
    return body.script.evaluate(js`() => {\n${body.text}\n}`) as Step;
  }

  selection(predicate: Predicate, unit: CodeUnit): Selection | undefined {
    const { machine } = this;
    const store = predicate.clauses;
    if (!store || store.isGround || store.size > MAX_SELECTED_CLAUSES || !this.prepare()) return undefined;
    const rows = store.livingRows();
    if (!rows.every((row) => machine.code.compilable(store, row))) return undefined;
    const clauses = rows.map((row) => unit.addClause(predicate, row));
    if (clauses.reduce((weight, { code }) => weight + weightOf(code), 0) > MAX_WEIGHT) return undefined;
    return { step: new SelectionWriter(new Script(machine), predicate, unit).write(clauses), survivesChange: false };
  }

  /** Fixes the machine's arrays in place, unless the host forbids generated code. */
  private prepare(): boolean {
    const { machine } = this;
    try {
      this.isAllowed ??= new Script(machine).evaluate('true') === true;
    } catch {
      this.isAllowed = false;
    }
    if (this.isAllowed) for (const area of [machine.heap, machine.choices]) area.settle();
    return this.isAllowed;
  }
}

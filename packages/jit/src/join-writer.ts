import { Known, Tag } from '@tabulog/terms';
import {
  Row,
  addRegisters,
  extendHash,
  type Block,
  type ClauseStore,
  type Code,
  type Invocation,
  type JoinBatch,
  type Operand,
  type Predicate,
  type Register,
} from '@tabulog/wam';
import { Outcome, calculateSmall, type Calculation } from './arithmetic.js';
import { comparisonOf, hasAnyTag, identityOf, isEvaluation, typeTestOf } from './builtin-writer.js';
import { Body, isPointer, js, type Js, type Script } from './source.js';

/** The source of a term that is atomic before the join begins. */
export const PARAMETER = -1;

/** The facts that one run may look at. A solution that alone needs more is left to the machine, which can pause. */
const MAX_EFFORT = 1 << 14;

const REFUSE = 'break solutions;';
/** Failure goes on with the next fact, or outside any lookup with the next solution. */
const FAIL = 'continue;';

export interface JoinCode {
  readonly run: (batch: JoinBatch) => number;
  /** False once the facts that it looks up need other code. */
  readonly isCurrent: () => boolean;
}

/** What the registers hold at one point: an expression for a value, or the number of a variable that has none yet. */
type Value = Js | number;

/** The values of the registers, and under negative keys those of the results. */
type Values = Map<Register, Value>;

function isFlatFacts({ defined, entry, resolution, clauses, foreignClauses }: Predicate): boolean {
  return defined && entry === resolution && !foreignClauses && clauses?.isFlat === true;
}

/** Whether some code has the form of a join, as far as can be told without its mode. */
export function mayJoin(code: Code): boolean {
  return code.every((instruction) => {
    if (instruction.op === 'allocate') return mayJoin(instruction.block.code);
    if (instruction.op === 'branch') return mayJoin(instruction.then) && mayJoin(instruction.otherwise);
    if (instruction.op === 'execute') return isFlatFacts(instruction.predicate);
    if (instruction.op === 'builtin') return instruction.predicate.isTest || isEvaluation(instruction);
    return ['get', 'put', 'proceed', 'fail'].includes(instruction.op);
  });
}

/** Generates a continuation as nested loops over facts, with every variable in a JavaScript local. */
export class JoinWriter {
  private readonly body: Body;
  private readonly prologue: Js[] = [];
  private readonly checks: (() => boolean)[] = [];
  /** The locals that hold values of the solution which have not been found to be atomic. */
  private unchecked = new Set<Value>();
  private variables = 0;
  private resultWidth = 0;
  private isPossible = true;

  constructor(
    private readonly script: Script,
    private readonly parameters: Int32Array,
  ) {
    this.body = new Body(script);
  }

  /** `sources` describes the inputs of the block and then the results. */
  write({ inputs, code }: Block, width: number, sources: readonly number[]): JoinCode | undefined {
    const { body, script, checks } = this;
    const columns = Array.from({ length: width }, (_, at) => body.local(js`cells[solution + ${at}]`));
    const values: Values = new Map();
    sources.forEach((source, at) => {
      const value = source === PARAMETER ? this.hoist(js`${script.import(this.parameters)}[${at}]`) : columns[source];
      values.set(inputs.at(at) ?? inputs.length - at - 1, source < width ? value : source);
    });
    this.unchecked = new Set(columns);
    this.variables = width + sources.length;
    this.resultWidth = sources.length - inputs.length;
    if (!mayJoin(code)) return undefined;
    this.sequence(code, values, []);
    if (!this.isPossible) return undefined;
    const run = script.evaluate(js`function join(batch) {
      var { solutions, results, size } = batch, joined = 0, top = 0, keptTop = 0, effort = 0;
      ${this.prologue.join('\n')}
      solutions: for (; joined < size; joined++, keptTop = top) {
        var solution = solutions[joined];
        ${body.text}
      }
      batch.resultTop = keptTop;
      machine.fuel -= joined + effort;
      return joined;
    }`) as JoinCode['run'];
    return { run, isCurrent: () => checks.every((check) => check()) };
  }

  /** `later` holds the code that is still to run when this succeeds, innermost first. */
  private sequence(code: Code, values: Values, later: readonly Code[]): void {
    const { body } = this;
    for (const instruction of code) {
      if (instruction.op === 'put') {
        values.set(instruction.register, instruction.term ? this.valueOf(instruction.term, values) : this.variables++);
      } else if (instruction.op === 'get') {
        this.unify(values.get(instruction.register) as Value, this.valueOf(instruction.term, values), values);
      } else if (instruction.op === 'builtin') {
        this.builtin(instruction, values, FAIL);
      } else if (instruction.op === 'allocate') {
        later = [instruction.block.code, ...later];
      } else if (instruction.op === 'branch') {
        const label = this.script.name('then');
        const unchecked = new Set(this.unchecked);
        body.emit(js`${label}: {`);
        for (const test of instruction.tests) this.builtin(test, values, js`break ${label};`);
        this.sequence(instruction.then, new Map(values), later);
        body.emit('}');
        this.unchecked = unchecked;
        this.sequence(instruction.otherwise, values, later);
      } else if (instruction.op === 'execute') {
        this.lookUp(instruction, values);
        this.proceed(values, later);
        body.emit('}');
      } else if (instruction.op === 'proceed') {
        this.proceed(values, later);
      }
    }
    body.emit(FAIL);
  }

  private proceed(values: Values, [next, ...rest]: readonly (Code | undefined)[]): void {
    if (next) {
      this.sequence(next, values, rest as Code[]);
      return;
    }
    const results = Array.from({ length: this.resultWidth }, (_, at) => this.bound(values.get(-at - 1)));
    this.isPossible &&= results.length > 0;
    this.body.emit(
      js`if (top + ${results.length} > results.length) ${REFUSE}`,
      ...results.map((result) => js`results[top++] = ${result};`),
    );
  }

  /** Opens the loop over the facts that match. */
  private lookUp({ predicate, args }: Invocation, values: Values): void {
    const { body, script } = this;
    const clauses = predicate.clauses as ClauseStore;
    const { replansAt, rowSize } = clauses;
    const given = args.map((argument) => this.valueOf(argument, values));
    const index = clauses.indexFor(
      Int32Array.from(given, (value) => (typeof value === 'number' ? Tag.Ref : Known.Nil)),
    );
    this.checks.push(() => isFlatFacts(predicate) && predicate.clauses === clauses && clauses.lastRow < replansAt);
    this.prologue.push(js`${script.import(index)}.update();`);
    const rows = this.hoist(js`${script.import(clauses)}.rows.cells`);
    const links = this.hoist(js`${script.import(index)}.links.cells`);
    const keys = index.paths.map(([at]) => this.atomic(given[at]));
    const hash = keys.reduce<Js>((sum, key) => js`${script.import(extendHash)}(${sum}, ${key})`, '0');
    for (const value of given) if (typeof value !== 'number') this.atomic(value);
    const row = body.local(js`${script.import(index)}.first(${hash})`);
    body.emit(
      js`for (; ${row} !== ${Row.None}; ${row} = ${links}[${row}]) {`,
      js`if (++effort > ${MAX_EFFORT}) ${REFUSE}`,
      js`if (${rows}[${row} * ${rowSize} + ${Row.ErasedAt}] !== 0) { ${script.import(clauses)}.waste++; ${FAIL} }`,
    );
    args.forEach((argument, at) => {
      const key = body.local(js`${rows}[${row} * ${rowSize} + ${Row.FirstKey + at}]`);
      this.unify(this.valueOf(argument, values), key, values);
    });
  }

  private builtin(invocation: Invocation, values: Values, failure: Js): void {
    const { args } = invocation;
    const operand = (at: number): Js => this.atomic(this.valueOf(args[at], values));
    const tags = typeTestOf(invocation);
    const comparison = comparisonOf(invocation);
    const identity = identityOf(invocation);
    if (isEvaluation(invocation)) {
      const result = this.calculate({ terms: [args[1]], comparison: undefined }, values);
      this.unify(this.valueOf(args[0], values), result, values);
    } else if (comparison) {
      this.body.emit(js`if (${this.calculate(comparison, values)} === ${Outcome.False}) ${failure}`);
    } else if (tags ?? identity) {
      const test = tags ? hasAnyTag(operand(0), tags) : js`${operand(0)} ${identity ?? ''} ${operand(1)}`;
      this.body.emit(js`if (!(${test})) ${failure}`);
    } else {
      this.isPossible = false;
    }
  }

  private calculate(calculation: Calculation, values: Values): Js {
    const { body } = this;
    const local = (register: Register): Js => this.bound(values.get(register));
    for (const register of addRegisters(calculation.terms, new Set())) local(register);
    const outcome = body.local(js`${Outcome.Unknown}`);
    body.emit(
      calculateSmall(this.script, calculation, local, outcome),
      js`if (${outcome} === ${Outcome.Unknown}) ${REFUSE}`,
    );
    return outcome;
  }

  private unify(left: Value, right: Value, values: Values): void {
    if (typeof right === 'number') [left, right] = [right, left];
    if (typeof left === 'number') {
      for (const [register, value] of values) if (value === left) values.set(register, right);
    } else {
      this.body.emit(js`if (${this.atomic(left)} !== ${this.atomic(right)}) ${FAIL}`);
    }
  }

  private valueOf(term: Operand, values: Values): Value {
    if (term.kind !== 'register') return this.bound(term.kind === 'constant' ? js`${term.cell}` : undefined);
    if (!values.has(term.register)) values.set(term.register, this.variables++);
    return values.get(term.register) as Value;
  }

  private bound(value: Value | undefined): Js {
    this.isPossible &&= typeof value === 'string';
    return String(value);
  }

  /** A value of the solution may be any term as long as it is only passed on. */
  private atomic(value: Value): Js {
    if (this.unchecked.delete(value)) this.body.emit(js`if (${isPointer(value as Js)}) ${REFUSE}`);
    return this.bound(value);
  }

  /** A local that is set once for the whole run. */
  private hoist(value: Js): Js {
    const local = this.script.name('fixed');
    this.prologue.push(js`var ${local} = ${value};`);
    return local;
  }
}

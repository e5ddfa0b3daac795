import { Tag, isRef } from '@tabulog/terms';
import {
  CursorSlot,
  Row,
  extendHash,
  type ClauseIndex,
  type ClauseStore,
  type CodeUnit,
  type Label,
  type Machine,
  type Predicate,
  type Selection,
  type Step,
} from '@tabulog/wam';
import { BACKTRACK, CONTINUATION, pushChoice, slot } from './code-writer.js';
import { Body, Script, bind, dereference, hasTag, js, payload, type Js } from './source.js';

/** The patterns of bound and free arguments that get code of their own, for one predicate. */
const MAX_MODES = 6;

/** Where a lookup goes when the call is not in its mode. */
interface Fallback {
  step: () => Label;
}

/** Code that looks up flat facts. The facts stay data: only the mode of the call and its index are compiled in. */
export function selectFacts(machine: Machine, predicate: Predicate, unit: CodeUnit, threshold: number): Selection {
  const store = predicate.clauses as ClauseStore;
  const { replansAt } = store;
  let modes = 0;

  function addMode(): () => Label {
    let misses = 0;
    const fallback: Fallback = {
      step: () => {
        if (++misses === threshold && ++modes < MAX_MODES) fallback.step = addMode();
        return machine.resolution.select(predicate);
      },
    };
    return new LookupWriter(new Script(machine), predicate, unit).write(fallback);
  }

  return { step: addMode(), survivesChange: () => store.isFlat && store.lastRow < replansAt };
}

/** Generates the lookup for the mode of the call that is in the registers. */
class LookupWriter {
  private readonly store: ClauseStore;
  private readonly index: ClauseIndex;
  private readonly args: Js[];
  private readonly free: number[] = [];
  private readonly bound: number[] = [];
  private readonly retry: Label;

  constructor(
    private readonly script: Script,
    private readonly predicate: Predicate,
    unit: CodeUnit,
  ) {
    const { heap, args } = script.machine;
    this.args = Array.from({ length: predicate.arity }, (_, index) => js`argument${index}`);
    for (const index of this.args.keys()) {
      args[index] = heap.deref(args[index]);
      (isRef(args[index]) ? this.free : this.bound).push(index);
    }
    this.store = predicate.clauses as ClauseStore;
    this.index = this.store.indexFor(args);
    this.retry = unit.reserveLabel({ rawSlots: CursorSlot.Size, holdsCursor: true });
  }

  write(fallback: Fallback): () => Label {
    const { script, args } = this;
    const saved = [
      CursorSlot.Keyed,
      CursorSlot.LastRow,
      CursorSlot.Erasures,
      ...args.map((_, at) => CursorSlot.Size + at),
    ];
    script.declare(js`var scan = (${['row', 'lastRow', 'erasures', ...args].join(', ')}) => {\n${this.scan()}\n};`);
    const [step, retry] = script.evaluate(js`[
      () => {\n${this.start(fallback)}\n},
      () => {
        var choice = machine.restore();
        machine.popChoice();
        return scan(${saved.map((index) => slot('choice', index)).join(', ')});
      },
    ]`) as [() => Label, Step];
    script.machine.labels.steps[this.retry] = retry;
    return step;
  }

  private start(fallback: Fallback): Js {
    const { script, args, free } = this;
    const [store, index] = [script.import(this.store), script.import(this.index)];
    const inMode = [
      ...this.bound.map((at) => js`!(${hasTag(args[at], Tag.Ref)})`),
      ...free.map((at) => hasTag(args[at], Tag.Ref)),
      ...free.flatMap((at, count) => free.slice(0, count).map((other) => js`${args[at]} !== ${args[other]}`)),
    ];
    const hash = this.index.paths.reduce<Js>((sum, [at]) => js`${script.import(extendHash)}(${sum}, ${args[at]})`, '0');
    return [
      ...args.map((argument, at) => js`var ${argument} = args[${at}]; ${dereference(argument)}`),
      js`if (!(${inMode.join(' && ') || 'true'})) return ${script.import(fallback)}.step();`,
      js`${index}.update();`,
      js`return scan(${[js`${index}.first(${hash})`, js`${store}.lastRow`, js`${store}.erasures`, ...args].join(', ')});`,
    ].join('\n');
  }

  /** Follows a chain to the first match, and on to the second to find out whether a choice point is needed. */
  private scan(): Js {
    const { script, args, free } = this;
    const body = new Body(script);
    const [store, index] = [script.import(this.store), script.import(this.index)];
    const key = (row: Js, at: number): Js => js`rows[${row} * ${this.store.rowSize} + ${Row.FirstKey + at}]`;
    body.emit(
      ...['row', 'lastRow', ...args].map((parameter) => js`${parameter} |= 0;`),
      js`var rows = ${store}.rows.cells, links = ${index}.links.cells, found = ${Row.None};`,
      js`var continuation = ${CONTINUATION}, sink = ${script.import(script.machine.labels.sinks)}[continuation];`,
      'machine.fuel--;',
      js`for (; row !== ${Row.None} && row <= lastRow; row = links[row]) {`,
      js`var erasedAt = rows[row * ${this.store.rowSize} + ${Row.ErasedAt}];`,
      js`if (erasedAt !== 0 && erasedAt <= erasures) { ${store}.waste++; continue; }`,
      ...this.bound.map((at) => js`if (${key('row', at)} !== ${args[at]}) continue;`),
      js`if (found !== ${Row.None}) {`,
    );
    const cursor = [js`${this.predicate.id}`, js`${this.index.id}`, 'row', js`${Row.None}`, 'lastRow', 'erasures'];
    pushChoice(body, this.retry, [...cursor, ...args]);
    body.emit(
      'break;',
      '}',
      'if (sink !== undefined && --machine.fuel >= 0) {',
      // The bindings are trailed only in case the sink throws.
      ...free.map((at) => js`cells[trail[heap.trailTop++] = ${payload(args[at])}] = ${key('row', at)};`),
      'sink();',
      js`heap.trailTop -= ${free.length};`,
      ...free.map((at) => js`cells[${payload(args[at])}] = ${args[at]};`),
      'continue;',
      '}',
      'found = row;',
      '}',
      js`if (found === ${Row.None}) ${BACKTRACK}`,
    );
    for (const at of free) bind(body, args[at], key('found', at));
    body.emit('return continuation;');
    return body.text;
  }
}

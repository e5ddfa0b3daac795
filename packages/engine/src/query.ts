import { decodeTerm, encodeTerm, compound, type Cell, type Term, type Variable } from '@tabulog/terms';
import { Exit, type Query as MachineQuery } from '@tabulog/wam';
import type { Answer, Bindings } from './answer.js';
import { checkOptions } from './check-options.js';
import type { Goal } from './goal.js';
import { QUERY_RULES, type QueryOptions } from './options.js';
import type { Runtime } from './runtime.js';

/** One run of a query. `return` ends it early, as leaving a `for` loop does. */
export interface Answers<Values = Bindings> extends IterableIterator<Answer<Values>> {
  /** True once it is certain that no more answers will come. */
  readonly exhausted: boolean;
  return(): IteratorResult<Answer<Values>>;
}

export interface AsyncAnswers<Values = Bindings> extends AsyncIterableIterator<Answer<Values>> {
  /** True once it is certain that no more answers will come. */
  readonly exhausted: boolean;
  return(): Promise<IteratorResult<Answer<Values>>>;
}

const SLICE_MILLISECONDS = 10;

/** A question to an engine. Nothing runs until answers are asked for, and each asking runs it anew. */
export class Query<Values = Bindings> {
  constructor(
    private readonly runtime: Runtime,
    private readonly goal: Goal,
    private readonly values: readonly Term[],
    private readonly options: QueryOptions,
  ) {
    checkOptions(options, QUERY_RULES);
  }

  /** The same query with further options. */
  with(options: QueryOptions): Query<Values> {
    return new Query(this.runtime, this.goal, this.values, { ...this.options, ...options });
  }

  first(): Answer<Values> | undefined {
    const [answer] = this;
    return answer;
  }

  all(): Answer<Values>[] {
    return [...this];
  }

  /** The number of answers with this truth value. */
  count(truth: Answer['truth'] = 'true'): number {
    let count = 0;
    for (const answer of this) if (answer.truth === truth) count++;
    return count;
  }

  [Symbol.iterator](): Answers<Values> {
    const cursor = this.open();
    return {
      get exhausted(): boolean {
        return cursor.exhausted();
      },
      next: () => cursor.advance(false) as IteratorResult<Answer<Values>>,
      return: cursor.close,
      [Symbol.iterator](): Answers<Values> {
        return this;
      },
    };
  }

  [Symbol.asyncIterator](): AsyncAnswers<Values> {
    const cursor = this.open();
    return {
      get exhausted(): boolean {
        return cursor.exhausted();
      },
      next: async (): Promise<IteratorResult<Answer<Values>>> => {
        for (;;) {
          this.runtime.pauseAt = performance.now() + SLICE_MILLISECONDS;
          const result = cursor.advance(true);
          if (result) return result;
          await new Promise<void>((resolve) => setTimeout(resolve));
        }
      },
      return: () => Promise.resolve(cursor.close()),
      [Symbol.asyncIterator](): AsyncAnswers<Values> {
        return this;
      },
    };
  }

  private open(): {
    advance: (canPause: boolean) => IteratorResult<Answer<Values>> | undefined;
    close: () => IteratorResult<Answer<Values>>;
    exhausted: () => boolean;
  } {
    const { runtime, goal, values, options } = this;
    const { machine, tabling } = runtime;
    const { heap } = machine;
    const allowance = runtime.allowance(options);
    let query: MachineQuery | undefined;
    const build = (): Cell => {
      const cells = new Map<Variable, Cell>(goal.holes.map((hole, at) => [hole, encodeTerm(heap, values[at])]));
      return encodeTerm(heap, compound('$query', goal.shown, goal.term), cells);
    };
    const step = (canPause: boolean): IteratorResult<Answer<Values>> | undefined => {
      query ??= machine.queries.begin(build);
      const exit = query.advance(canPause);
      if (exit === Exit.Paused) return undefined;
      if (exit === Exit.Exhausted) return { done: true, value: undefined };
      const variables = new Map<Cell, Variable>();
      const terms = decodeTerm(heap, heap.argument(query.goal, 0), variables) as readonly Term[];
      const bindings = Object.fromEntries(goal.shown.map(({ name }, at) => [name, terms[at]])) as Values;
      return { done: false, value: { bindings, truth: tabling.delays.isEmpty ? 'true' : 'undefined' } };
    };
    return {
      advance: (canPause) => runtime.run(allowance, () => step(canPause), goal.position),
      close: (): IteratorResult<Answer<Values>> => {
        query?.close();
        return { done: true, value: undefined };
      },
      exhausted: () => query?.hasAlternatives === false,
    };
  }
}

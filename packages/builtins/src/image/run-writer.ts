import { Known, Tag, isCompound, isRef, payloadOf, tagOf, type Cell, type Symbols } from '@tabulog/terms';
import { ClauseKind, type ClauseStore } from '@tabulog/wam';
import { Kind, makeToken, type DictionaryWriter } from './dictionary.js';
import type { WordWriter } from './words.js';

/** Clauses are stored in runs of one form. */
export const enum Form {
  /** Closes a list of runs. */
  End,
  /** Facts whose arguments are all constants. */
  FlatFacts,
  Facts,
  /** The body follows the arguments. */
  Rules,
}

/** Writes clauses as tokens, breadth first. */
export class RunWriter {
  private form = Form.End;
  /** Where the number of clauses in the current run is. */
  private countAt = 0;
  private readonly queue: Cell[] = [];
  private readonly variables = new Map<Cell, number>();

  constructor(
    private readonly out: WordWriter,
    private readonly dictionary: DictionaryWriter,
    private readonly symbols: Symbols,
  ) {}

  /** All the living clauses of a store. */
  store(store: ClauseStore): void {
    for (const row of store.livingRows()) {
      if (store.kind(row) !== ClauseKind.FlatFact) {
        this.clause(store.images.cells, store.image(row), store.arity, store.kind(row) === ClauseKind.Rule);
        continue;
      }
      this.count(Form.FlatFacts);
      for (let index = 0; index < store.arity; index++) this.out.push(this.dictionary.token(store.key(row, index)));
    }
  }

  /** A clause in the form that `saveImage` gives to its arguments and its body. */
  clause(cells: Int32Array, image: number, arity: number, isRule: boolean): void {
    const { out, dictionary, queue, variables } = this;
    const origin = image + 1;
    let length = 0;
    this.count(isRule ? Form.Rules : Form.Facts);
    if (variables.size > 0) variables.clear();
    for (; length < (isRule ? arity + 1 : arity); length++) queue[length] = cells[origin + length];
    for (let next = 0; next < length; next++) {
      const cell = queue[next];
      if (isRef(cell)) {
        if (!variables.has(cell)) variables.set(cell, makeToken(Kind.Variable, variables.size));
        out.push(variables.get(cell) as number);
      } else if (isCompound(cell)) {
        const first = origin + payloadOf(cell);
        const functor = tagOf(cell) === Tag.List ? Known.Cons : cells[first - 1];
        out.push(dictionary.token(functor));
        for (let index = 0; index < this.symbols.arityOf(functor); index++) queue[length++] = cells[first + index];
      } else {
        out.push(dictionary.token(cell));
      }
    }
  }

  end(): void {
    this.out.push((this.form = Form.End));
  }

  private count(form: Form): void {
    const { out } = this;
    if (form !== this.form) {
      out.push((this.form = form));
      this.countAt = out.length;
      out.push(0);
    }
    out.increment(this.countAt);
  }
}

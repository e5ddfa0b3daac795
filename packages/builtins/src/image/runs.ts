import { Arena, Known, Tag, loadImage, makeCell, type Cell } from '@tabulog/terms';
import { Row, type ClauseStore, type Machine } from '@tabulog/wam';
import { damaged } from './container.js';
import { Kind, Token, type Dictionary } from './dictionary.js';
import { Form } from './run-writer.js';
import type { WordReader } from './words.js';

interface Run {
  readonly form: Form;
  readonly count: number;
  /** Where its tokens start. */
  readonly start: number;
  /** How many cells its clauses take as terms. */
  readonly cells: number;
}

/** The stored clauses of one predicate. They are checked when this is made, so that building them cannot go wrong. */
export class Runs {
  private readonly runs: Run[] = [];
  private readonly words: Int32Array;
  /** The next token to build from. */
  private at = 0;
  /** The cell of each variable of the clause being built. */
  private readonly variables: Cell[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly dictionary: Dictionary,
    input: WordReader,
    private readonly arity: number,
  ) {
    this.words = input.words;
    for (let form: Form = input.natural(); form !== Form.End; form = input.natural()) {
      if (form > Form.Rules) throw damaged('some clauses have an unknown form');
      const count = input.natural();
      const start = input.at;
      const cells = form === Form.FlatFacts ? this.checkConstants(input, count) : this.checkTerms(input, form, count);
      this.runs.push({ form, count, start, cells });
    }
  }

  /** Adds the clauses to a store, without passing through the heap. */
  addTo(store: ClauseStore): void {
    store.rows.reserve(store.rowSize * this.runs.reduce((total, { count }) => total + count, 0));
    store.images.reserve(this.runs.reduce((total, { cells }) => total + cells, 0));
    for (const { form, count, start } of this.runs) {
      this.at = start;
      if (form === Form.FlatFacts) this.addFlatFacts(store, count);
      else this.addTerms(store, form, count);
    }
  }

  /** Builds each clause on the heap, where it lasts while `visit` runs. */
  forEach(visit: (args: Int32Array, body: Cell) => void): void {
    const { heap, budget } = this.machine;
    const { top } = heap;
    const scratch = new Arena(budget, { purpose: 'clauses' });
    try {
      for (const { form, count, start } of this.runs) {
        this.at = start;
        for (let index = 0; index < count; index++) {
          const image = this.build(scratch, this.rootsOf(form));
          const first = loadImage(heap, scratch.cells, image);
          const body = form === Form.Rules ? heap.cells[first + this.arity] : Known.True;
          visit(heap.cells.slice(first, first + this.arity), body);
          heap.top = top;
          scratch.top = 0;
        }
      }
    } finally {
      scratch.top = 0;
      scratch.shrink();
    }
  }

  private rootsOf(form: Form): number {
    return form === Form.Rules ? this.arity + 1 : this.arity;
  }

  private checkConstants(input: WordReader, count: number): number {
    const { words, dictionary } = this;
    for (let at = input.skip(count * this.arity), end = input.at; at < end; at++) {
      if (!dictionary.isConstant(words[at])) throw damaged('a fact has an unknown constant');
    }
    return 0;
  }

  private checkTerms(input: WordReader, form: Form, count: number): number {
    const { words, dictionary } = this;
    const { symbols } = this.machine;
    const roots = this.rootsOf(form);
    let { at } = input;
    let headers = count;
    for (let index = 0; index < count; index++) {
      for (let end = at + roots, variables = 0; at < end; at++) {
        if (end > words.length) throw damaged('a clause runs past its end');
        const kind: Kind = words[at] & Token.KindMask;
        const number = words[at] >>> Token.KindBits;
        if (kind === Kind.Functor) {
          const functor = dictionary.entry(kind, number);
          const arity = symbols.arityOf(functor);
          if (arity === 0) throw damaged('a compound has no arguments');
          if (functor !== Known.Cons) headers++;
          end += arity;
        } else if (kind === Kind.Variable && number <= variables) {
          if (number === variables) variables++;
        } else if (!dictionary.isConstant(words[at])) {
          throw damaged('a clause has an unknown symbol');
        }
      }
    }
    return headers + at - input.skip(at - input.at);
  }

  private addFlatFacts(store: ClauseStore, count: number): void {
    const { words, dictionary, arity } = this;
    const { rowSize } = store;
    let keys = store.addBlankFacts(count) * rowSize + Row.FirstKey;
    const { cells } = store.rows;
    for (let left = count, { at } = this; left > 0; left--, keys += rowSize) {
      for (let index = 0; index < arity; index++) cells[keys + index] = dictionary.cell(words[at++]);
    }
  }

  private addTerms(store: ClauseStore, form: Form, count: number): void {
    const roots = this.rootsOf(form);
    for (let index = 0; index < count; index++) store.addImage(this.build(store.images, roots), form === Form.Rules);
  }

  /** Appends the next clause to `target` as `saveImage` would, and returns its address. */
  private build(target: Arena, roots: number): number {
    const { words, dictionary, variables } = this;
    const { symbols } = this.machine;
    const image = target.allocate(1 + roots);
    const origin = image + 1;
    let { at } = this;
    let known = 0;
    for (let hole = origin, endOfArguments = target.top; hole < target.top; hole++) {
      if (hole === endOfArguments) {
        const functor = target.cells[hole];
        // A list has no header: its functor only waited in the place of its head.
        if (functor !== Known.Cons) hole++;
        endOfArguments = hole + symbols.arityOf(functor);
      }
      const token = words[at++];
      const kind: Kind = token & Token.KindMask;
      let cell: Cell;
      if (kind === Kind.Variable) {
        if (token >> Token.KindBits === known) variables[known++] = makeCell(Tag.Ref, hole - origin);
        cell = variables[token >> Token.KindBits];
      } else if (kind === Kind.Functor) {
        const functor = dictionary.cell(token);
        const header = functor === Known.Cons ? 0 : 1;
        const block = target.allocate(header + symbols.arityOf(functor));
        target.cells[block] = functor;
        cell = makeCell(header ? Tag.Structure : Tag.List, block + header - origin);
      } else {
        cell = dictionary.cell(token);
      }
      target.cells[hole] = cell;
    }
    target.cells[image] = target.top - origin;
    this.at = at;
    return image;
  }
}

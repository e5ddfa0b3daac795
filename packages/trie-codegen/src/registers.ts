import { Arena, Known, Tag, isRef, makeCell, payloadOf, tagOf, unify, type Cell, type Heap } from '@tabulog/terms';
import type { Token } from '@tabulog/tries';
import { Choice, Instruction, Operation, Type } from './instructions.js';

const DO_CONSTANT = Choice.Do | Type.Constant;

/**
 * The register stack and the variable array, with the get operations that trie instructions perform on them.
 *
 * The paper copies the whole stack into each choice point. Here its older part is a list on the heap, which choice
 * points share, so the cost of one does not grow with the depth of the term.
 */
export class Registers {
  /** The registers that were there at the last `save`, as a list. */
  saved: Cell = Known.Nil;
  /** A tuple of variables, or `[]` if the code needs none. */
  variables: Cell = Known.Nil;
  /** The registers pushed since. */
  private readonly recent: Arena;

  constructor(private readonly heap: Heap) {
    this.recent = new Arena(heap.budget, { purpose: 'stack' });
  }

  /** Starts on `count` terms from `terms[at]`, with room for some variables. */
  start(terms: Int32Array, at: number, count: number, variables: number): void {
    const { heap, recent } = this;
    this.restore(Known.Nil, Known.Nil);
    const last = recent.allocate(count) + count - 1;
    for (let index = 0; index < count; index++) recent.cells[last - index] = terms[at + index];
    if (variables > 0) this.variables = this.newCompound(heap.symbols.tuple(variables), variables);
  }

  /** Moves the whole stack to `saved`. It must precede the choice point that will hold it. */
  save(): void {
    const { heap, recent } = this;
    const first = heap.allocate(2 * recent.top);
    const { cells } = heap;
    for (let index = 0, at = first; index < recent.top; index++, at += 2) {
      cells[at] = recent.cells[index];
      cells[at + 1] = this.saved;
      this.saved = makeCell(Tag.List, at);
    }
    recent.top = 0;
  }

  restore(saved: Cell, variables: Cell): void {
    this.saved = saved;
    this.variables = variables;
    this.recent.top = 0;
  }

  /** The token of the top register, or 0 if it is unbound. */
  peek(): Token {
    const { heap, recent } = this;
    const term = heap.deref(recent.top > 0 ? recent.cells[recent.top - 1] : heap.cells[payloadOf(this.saved)]);
    if (isRef(term)) return 0;
    return tagOf(term) === Tag.Structure || tagOf(term) === Tag.List ? heap.functorOf(term) : term;
  }

  /** The get operation for a constant, on a saved stack of one register. */
  getLastConstant(saved: Cell, constant: Cell): boolean {
    return this.getConstant(this.heap.argument(saved, 0), constant);
  }

  private getConstant(term: Cell, constant: Cell): boolean {
    if (!isRef(term)) return term === constant;
    this.heap.bind(term, constant);
    return true;
  }

  /** Replaces the top register by the arguments of a structure or list. */
  private getCompound(functor: Cell, arity: number): boolean {
    const { heap, recent } = this;
    let term = this.pop();
    if (isRef(term)) {
      const variable = term;
      term = this.newCompound(functor, arity);
      heap.bind(variable, term);
    } else if (!heap.hasFunctor(term, functor)) {
      return false;
    }
    const last = recent.allocate(arity) + arity - 1;
    const first = payloadOf(term);
    const { cells } = heap;
    for (let index = 0; index < arity; index++) recent.cells[last - index] = cells[first + index];
    return true;
  }

  getTerm(term: Cell): boolean {
    const register = this.pop();
    if (!isRef(register)) return unify(this.heap, term, register);
    this.heap.bind(register, term);
    return true;
  }

  getValue(variable: Token): boolean {
    return unify(this.heap, this.variable(variable), this.pop());
  }

  /** The get operation for any token but a reference to a shared term. */
  get(token: Token): boolean {
    if (tagOf(token) === Tag.Functor) return this.getCompound(token, this.heap.symbols.arityOf(token));
    return isRef(token) ? this.getValue(token) : this.getConstant(this.pop(), token);
  }

  /**
   * The get operations of the instruction at `from` and of the simple `do` instructions right after it, with the stack
   * in local variables. Returns the address of the last, or -1 if one failed.
   */
  readonly getRun = (code: Int32Array, from: number): number => {
    const { heap, recent } = this;
    let { cells } = heap;
    let top = recent.top | 0;
    let saved = this.saved | 0;
    let at = from | 0;
    for (let operation = code[at]; ; at += Instruction.Size) {
      const symbol = code[at + Instruction.Symbol];
      const type = operation & Operation.TypeMask;
      let term: Cell;
      if (top > 0) {
        term = recent.cells[--top];
      } else {
        term = cells[payloadOf(saved)];
        saved = cells[payloadOf(saved) + 1];
      }
      while (isRef(term) && cells[payloadOf(term)] !== term) term = cells[payloadOf(term)];
      if (type === Type.Constant || type === Type.AtomicSubsTerm) {
        if (isRef(term)) heap.bind(term, symbol);
        else if (term !== symbol) return -1;
      } else if (type === Type.Variable) {
        heap.bind(this.variable(symbol), term);
      } else {
        const arity = heap.symbols.arityOf(symbol);
        let first = payloadOf(term);
        let built = 0;
        if (isRef(term)) {
          const compound = heap.blankCompound(symbol, arity);
          ({ cells } = heap);
          heap.bind(term, compound);
          first = payloadOf(compound);
          // Leading constants go straight into the new term, without a turn on the stack.
          for (; built < arity && (code[at + Instruction.Size] & ~Operation.Proceeds) === DO_CONSTANT; built++) {
            at += Instruction.Size;
            cells[first + built] = code[at + Instruction.Symbol];
          }
          for (let index = built; index < arity; index++) cells[first + index] = makeCell(Tag.Ref, first + index);
        } else if (!heap.hasFunctor(term, symbol)) {
          return -1;
        }
        if (top + arity > recent.available) recent.reserveAbove(top, arity);
        for (let index = arity - 1; index >= built; index--) recent.cells[top++] = cells[first + index];
      }
      if (code[at] & Operation.Proceeds) break;
      operation = code[at + Instruction.Size];
      if (operation & (Operation.ChoiceMask | Operation.IsRare)) break;
    }
    recent.top = top;
    this.saved = saved;
    return at;
  };

  private variable(token: Token): Cell {
    return makeCell(Tag.Ref, payloadOf(this.variables) + payloadOf(token));
  }

  private pop(): Cell {
    const { heap, recent } = this;
    if (recent.top > 0) return heap.deref(recent.cells[--recent.top]);
    const pair = payloadOf(this.saved);
    this.saved = heap.cells[pair + 1];
    return heap.deref(heap.cells[pair]);
  }

  private newCompound(functor: Cell, arity: number): Cell {
    const compound = this.heap.blankCompound(functor, arity);
    const { cells } = this.heap;
    for (let at = payloadOf(compound), end = at + arity; at < end; at++) cells[at] = makeCell(Tag.Ref, at);
    return compound;
  }
}

import { Arena, isRef, payloadOf, type MemoryBudget } from '@tabulog/terms';
import type { Entry, TableLayout, Token } from '@tabulog/tries';
import { Choice, Instruction, Operation, Type, typeOf, type Program } from './instructions.js';

const KEPT_CELLS = 1 << 12;

/** What is known of the last path at each depth. */
const enum Level {
  Token,
  Address,
  /** How many variables occur above it. */
  Variables,
  Size,
}

/** Turns a sequence of entries into a program that gives them in that order. Neighbours share their common prefix. */
export class Assembler {
  private readonly code: Arena;
  private readonly levels: Arena;
  private readonly path: Arena;
  private readonly term: Arena;
  private variables = 0;

  constructor(
    budget: MemoryBudget,
    private readonly layout: TableLayout,
  ) {
    const arena = (): Arena => new Arena(budget, { purpose: 'compiled tables' });
    [this.code, this.levels, this.path, this.term] = [arena(), arena(), arena(), arena()];
  }

  /** The size of the code so far. */
  get cells(): number {
    return this.code.top;
  }

  add(entry: Entry): void {
    const { code, levels, path } = this;
    path.top = 0;
    this.layout.climb?.(entry, path);
    let unshared = path.top;
    let choice = Choice.Do;
    let variables = 0;
    if (levels.top > 0) {
      // No tuple is a prefix of another, so the two paths part before either ends.
      let level = 0;
      for (; levels.cells[level + Level.Token] === path.cells[unshared - 1]; level += Level.Size) unshared--;
      code.cells[levels.cells[level + Level.Address]] |= Choice.Try | (code.top << Operation.AlternativeShift);
      variables = levels.cells[level + Level.Variables];
      levels.top = level;
      choice = Choice.Trust;
    }
    if (unshared === 0) this.emit(Type.Proceed, 0);
    for (; unshared > 0; choice = Choice.Do) variables = this.addEdge(path.cells[--unshared], choice, variables);
    code.cells[code.top - Instruction.Size] |= Operation.Proceeds;
    if (variables > this.variables) this.variables = variables;
  }

  program(): Program {
    return { code: this.code.cells.slice(0, this.code.top), variables: this.variables };
  }

  /** Makes ready for another program, and gives back the memory of a large one. */
  reset(): void {
    this.variables = 0;
    for (const arena of [this.code, this.levels, this.path, this.term]) {
      arena.top = 0;
      if (arena.available > KEPT_CELLS) arena.shrink();
    }
  }

  /** Returns how many variables occur down to and including the edge. */
  private addEdge(token: Token, choice: Choice, variables: number): number {
    const { levels, term } = this;
    const level = levels.allocate(Level.Size);
    levels.cells[level + Level.Token] = token;
    levels.cells[level + Level.Address] = this.code.top;
    levels.cells[level + Level.Variables] = variables;
    const type = typeOf(token, variables);
    if (type !== Type.SubsTerm) {
      this.emit(type | choice, token);
      return type === Type.Variable ? variables + 1 : variables;
    }
    term.top = 0;
    this.layout.climbShared?.(token, term);
    if (term.top === 1 && !isRef(term.cells[0])) this.emit(Type.AtomicSubsTerm | choice, term.cells[0]);
    else this.emit(Type.SubsTerm | choice, token);
    for (let at = 0; at < term.top; at++) {
      if (isRef(term.cells[at])) variables = Math.max(variables, payloadOf(term.cells[at]) + 1);
    }
    return variables;
  }

  private emit(operation: number, symbol: Token): void {
    const address = this.code.allocate(Instruction.Size);
    this.code.cells[address + Instruction.Operation] = operation;
    this.code.cells[address + Instruction.Symbol] = symbol;
  }
}

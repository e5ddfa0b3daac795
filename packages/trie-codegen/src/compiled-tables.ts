import { PrologError, type Cell } from '@tabulog/terms';
import type { Entry, TableLayout, TableSpace } from '@tabulog/tries';
import type { Label, Machine } from '@tabulog/wam';
import { Assembler } from './assembler.js';
import { Operation, type Program } from './instructions.js';
import { Runner } from './runner.js';
import { inTrieOrder } from './trie-order.js';

const CELL_BYTES = Int32Array.BYTES_PER_ELEMENT;
/** What the host spends on a program besides its cells. */
const PROGRAM_BYTES = 256;
/** Compiling a table costs about as much as reading it once or twice. */
const READS_BEFORE_COMPILING = 4;
/** A smaller program would be mostly overhead. */
const MIN_CELLS = 32;
/** With few shared prefixes and many structures or variables, code is no faster than loading from the leaves. */
const MAX_RELATIVE_COST = 0.9;
/** All the code together stays below this share of what the tables themselves occupy. */
const MAX_SHARE_OF_SPACE = 3 / 4;

function bytesOf(cells: number): number {
  return PROGRAM_BYTES + cells * CELL_BYTES;
}

/** The programs of one engine's completed tables. It has the shape of `AnswerCode` in `@tabulog/tabling`. */
export class CompiledTables {
  readonly threshold: number;
  /** @internal */
  readonly alternatives: readonly Label[];
  /** @internal */
  bytes = 0;
  /** By number, from 1. */
  private readonly programs: (Program | undefined)[] = [undefined];
  private readonly freeNumbers: number[] = [];
  private readonly assembler: Assembler;
  private readonly runner: Runner;

  constructor(
    private readonly machine: Machine,
    private readonly space: TableSpace,
    layout: TableLayout,
    private readonly isEager: boolean,
  ) {
    this.threshold = isEager ? 0 : READS_BEFORE_COMPILING;
    this.assembler = new Assembler(machine.budget, layout);
    this.runner = new Runner(machine, layout, this.programs);
    this.alternatives = [this.runner.retry];
  }

  /** @internal */
  compile(first: Entry, end: number): number {
    const { assembler } = this;
    try {
      if (!(this.isEager ? this.assembleTrie(first, end) : this.assembleList(first, end))) return 0;
      this.machine.budget.claim(bytesOf(assembler.cells), 'compiled tables');
      this.bytes += bytesOf(assembler.cells);
      const number = this.freeNumbers.pop() ?? this.programs.length;
      this.programs[number] = assembler.program();
      return number;
    } catch (error) {
      // With no memory for code, the table can still be read as it is.
      if (error instanceof PrologError) return 0;
      throw error;
    } finally {
      assembler.reset();
    }
  }

  /** @internal */
  run(owner: number, program: number, width: number, factor: Cell): Label {
    return this.runner.run(owner, program, width, factor);
  }

  /** @internal */
  release(program: number): void {
    const bytes = bytesOf((this.programs[program] as Program).code.length);
    this.machine.budget.release(bytes);
    this.bytes -= bytes;
    this.programs[program] = undefined;
    this.freeNumbers.push(program);
  }

  private assembleTrie(first: Entry, end: number): boolean {
    return inTrieOrder(this.space, first, end, this.machine.budget).every((entry) => {
      this.assembler.add(entry);
      return this.assembler.cells < Operation.MaxCells;
    });
  }

  /**
   * A departure from the paper. A table that is compiled between two reads must not change the order of its answers,
   * so this follows the answer list, and repeats a prefix whose answers did not arrive together.
   */
  private assembleList(first: Entry, end: number): boolean {
    const { assembler, space } = this;
    const room = space.bytes * MAX_SHARE_OF_SPACE - this.bytes - PROGRAM_BYTES;
    const maxCells = Math.min(room / CELL_BYTES, Operation.MaxCells);
    for (let entry = first; entry !== end; entry = space.link(entry)) {
      assembler.add(entry);
      if (assembler.cells >= maxCells) return false;
    }
    return assembler.cells >= MIN_CELLS && assembler.relativeCost <= MAX_RELATIVE_COST;
  }
}

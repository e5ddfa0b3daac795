import { Known, Tag, tagOf, unify, type Cell } from '@tabulog/terms';
import type { Operand, Register } from '@tabulog/wam';
import { bind, dereference, hasTag, js, payload, tagged, type Body, type Js } from './source.js';

type Structure = Extract<Operand, { kind: 'structure' }>;

/** Read mode repeats the write mode of each subterm, so a larger pattern is built whole and then unified. */
const MAX_MATCHED_CELLS = 48;

/** What is known about the registers at one point of the code. */
interface Knowledge {
  readonly written: Set<Register>;
  /** Registers that hold no reference. */
  readonly bound: Set<Register>;
  /** Registers that have been dereferenced since the last binding. */
  readonly current: Set<Register>;
}

/** The heap cells that a term takes. */
export function sizeOf(term: Operand): number {
  if (term.kind !== 'structure') return 0;
  return term.args.reduce((size, part) => size + 1 + sizeOf(part), term.functor === Known.Cons ? 0 : 1);
}

/** Whether a dereferenced local is a compound with this functor. */
export function hasFunctor(local: Js, functor: Cell): Js {
  if (functor === Known.Cons) return hasTag(local, Tag.List);
  return js`${hasTag(local, Tag.Structure)} && cells[${payload(local)} - 1] === ${functor}`;
}

/** Whether a dereferenced local has a key: is this constant, or a compound with this functor. */
export function hasKey(local: Js, key: Cell): Js {
  return tagOf(key) === Tag.Functor ? hasFunctor(local, key) : js`${local} === ${key}`;
}

/** Generates the building and matching of terms, with a clause's registers in JavaScript locals. */
export class TermWriter {
  /** The statement that makes the clause fail. */
  failure: Js = '';
  /** A pattern whose register is known to have its key. */
  keyed: Operand | undefined = undefined;
  private knowledge: Knowledge = { written: new Set(), bound: new Set(), current: new Set() };
  private readonly locals = new Map<Register, Js>();

  constructor(readonly body: Body) {}

  local(register: Register): Js {
    const local = this.locals.get(register) ?? this.body.local();
    this.locals.set(register, local);
    return local;
  }

  isWritten(register: Register): boolean {
    return this.knowledge.written.has(register);
  }

  write(register: Register, value: Js, state?: 'bound' | 'current'): void {
    this.body.emit(js`${this.local(register)} = ${value};`);
    this.knowledge.written.add(register);
    if (state) this.knowledge[state].add(register);
  }

  /** Generates code that may not run, so that what it learns is not relied on afterwards. */
  aside(generate: () => void): void {
    const before = this.knowledge;
    this.knowledge = {
      written: new Set(before.written),
      bound: new Set(before.bound),
      current: new Set(before.current),
    };
    generate();
    this.knowledge = before;
  }

  /** To be called after code that may have bound variables. */
  noteBindings(): void {
    this.knowledge.current.clear();
  }

  /** An expression for a term, which is built here if it is compound or a new variable. */
  build(term: Operand): Js {
    if (term.kind === 'constant') return js`${term.cell}`;
    if (term.kind === 'register') {
      if (!this.isWritten(term.register)) this.newVariable(term.register);
      return this.local(term.register);
    }
    const start = this.body.local('heap.top');
    this.body.emit(js`heap.top = ${start} + ${sizeOf(term)};`);
    return this.fill(term, start, 0);
  }

  /** Like `build`, but dereferenced. */
  value(term: Operand): Js {
    const built = this.build(term);
    const { bound, current } = this.knowledge;
    if (term.kind === 'register' && !bound.has(term.register) && !current.has(term.register)) {
      this.body.emit(dereference(built));
      current.add(term.register);
    }
    return built;
  }

  newVariable(register: Register): void {
    const address = this.body.local('heap.top++');
    this.write(register, js`cells[${address}] = ${tagged(Tag.Ref, address)}`, 'current');
  }

  /** Unifies a register with a term. */
  get(register: Register, term: Operand): void {
    const subject: Operand = { kind: 'register', register };
    if (term.kind === 'register' && !this.isWritten(term.register)) this.write(term.register, this.local(register));
    else if (term !== this.keyed || sizeOf(term) > MAX_MATCHED_CELLS) this.match(this.value(subject), term);
    else if (term.kind === 'structure') this.matchArguments(this.local(register), term);
  }

  /** Unifies a dereferenced local with an atomic cell. */
  matchAtomic(local: Js, cell: Js): void {
    this.body.emit(js`if (${local} !== ${cell}) {`, js`if (!(${hasTag(local, Tag.Ref)})) ${this.failure}`);
    this.bind(local, cell);
    this.body.emit('}');
  }

  private match(local: Js, term: Operand): void {
    const { body } = this;
    if (term.kind === 'constant') {
      this.matchAtomic(local, js`${term.cell}`);
    } else if (term.kind === 'register' || sizeOf(term) > MAX_MATCHED_CELLS) {
      this.matchValue(local, this.value(term));
    } else {
      body.emit(js`if (${hasFunctor(local, term.functor)}) {`);
      this.aside(() => {
        this.matchArguments(local, term);
      });
      body.emit(js`} else if (${hasTag(local, Tag.Ref)}) {`);
      this.bind(local, this.build(term));
      body.emit(js`} else ${this.failure}`);
    }
  }

  private matchArguments(local: Js, { args }: Structure): void {
    const first = this.body.local(payload(local));
    args.forEach((argument, index) => {
      const cell = js`cells[${first} + ${index}]`;
      if (argument.kind === 'register' && !this.isWritten(argument.register)) {
        this.write(argument.register, cell);
        return;
      }
      const part = this.body.local(cell);
      this.body.emit(dereference(part));
      this.match(part, argument);
    });
  }

  /** Unifies two dereferenced terms. Binding a variable to a term that is not one needs no call. */
  private matchValue(left: Js, rightTerm: Js): void {
    const { body } = this;
    const right = body.local(rightTerm);
    const [leftIsRef, rightIsRef] = [hasTag(left, Tag.Ref), hasTag(right, Tag.Ref)];
    body.emit(js`if (${left} !== ${right}) {`, js`if (${leftIsRef} && !(${rightIsRef} && ${right} > ${left})) {`);
    this.bind(left, right);
    body.emit(js`} else if (${rightIsRef}) {`);
    this.bind(right, left);
    body.emit(js`} else if (!${body.script.import(unify)}(heap, ${left}, ${right})) ${this.failure}`, '}');
  }

  private bind(variable: Js, value: Js): void {
    bind(this.body, variable, value);
    this.noteBindings();
  }

  /** Writes a structure at an offset from `start`, with its substructures after it, and returns its cell. */
  private fill({ functor, args }: Structure, start: Js, offset: number): Js {
    const isList = functor === Known.Cons;
    if (!isList) this.body.emit(js`cells[${start} + ${offset++}] = ${functor};`);
    let free = offset + args.length;
    args.forEach((argument, index) => {
      const address = js`${start} + ${offset + index}`;
      if (argument.kind === 'register' && !this.isWritten(argument.register)) {
        this.write(argument.register, js`cells[${address}] = ${tagged(Tag.Ref, address)}`);
        return;
      }
      const value = argument.kind === 'structure' ? this.fill(argument, start, free) : this.build(argument);
      this.body.emit(js`cells[${address}] = ${value};`);
      free += sizeOf(argument);
    });
    return tagged(isList ? Tag.List : Tag.Structure, js`${start} + ${offset}`);
  }
}

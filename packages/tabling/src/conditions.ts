import { compound, decodeTerm, encodeTerm, unify, type Cell, type Term } from '@tabulog/terms';
import type { Entry } from '@tabulog/tries';
import type { DelayedLiteral } from './delays.js';
import { END_OF_ANSWERS, SubgoalFlag, type Subgoal } from './subgoals.js';
import type { Tabling } from './tabling.js';
import { Atom, Rule, Truth, solveWellFounded } from './well-founded.js';

/** A clause of the residual program. Its terms share their variables. */
export interface ResidualClause {
  readonly head: Term;
  readonly body: readonly Term[];
}

/** One derivation of a conditional answer. */
interface Derivation extends ResidualClause {
  /** For each goal of the body, until the answer is settled. */
  readonly literals: readonly Omit<DelayedLiteral, 'goal'>[];
  /** Once it is settled: the undefined answers that its body speaks of. */
  readonly reasons?: readonly ConditionalAnswer[];
}

interface ConditionalAnswer {
  /** `Head-Factor`, from which a reader makes its delayed literal. */
  readonly instance: Term;
  /** By the identity of their literals. */
  readonly derivations: Map<string, Derivation>;
  isFalse: boolean;
  /** Its stand-in while its component is being solved. */
  atom: Atom | undefined;
}

/** What one derivation is taken to weigh. */
const DERIVATION_BYTES = 512;

/** The answers that rest on delayed literals. An answer that is not here is true. */
export class Conditions {
  bytes = 0;
  private readonly bySubgoal = new Map<Subgoal, Map<Entry, ConditionalAnswer>>();

  constructor(private readonly tabling: Tabling) {}

  truth(subgoal: Subgoal, answer: Entry): Truth {
    const conditional = this.find(subgoal, answer);
    return conditional ? (conditional.isFalse ? Truth.False : Truth.Unknown) : Truth.True;
  }

  /** The clauses that an answer rests on: none if it is true. */
  residual(subgoal: Subgoal, answer: Entry): ResidualClause[] {
    return [...(this.find(subgoal, answer)?.derivations.values() ?? [])];
  }

  /** The residual clauses of the literals, and of the literals in those, and so on. */
  reachableFrom(literals: readonly DelayedLiteral[]): ResidualClause[] {
    const answers = new Set(literals.flatMap((literal) => this.about(literal) ?? []));
    const clauses: ResidualClause[] = [];
    for (const { derivations } of answers) {
      for (const { head, body, reasons = [] } of derivations.values()) {
        clauses.push({ head, body });
        for (const reason of reasons) answers.add(reason);
      }
    }
    return clauses;
  }

  /** Notes that the running derivation, with its delay list, has reached an answer. Says if the answer is true. */
  record(subgoal: Subgoal, answer: Entry, factor: Cell, isNew: boolean): boolean {
    const { delays, calls, machine, subgoals } = this.tabling;
    const { heap } = machine;
    let conditional = this.find(subgoal, answer);
    if (delays.isEmpty && conditional) this.forgetAnswer(subgoal, answer);
    if (delays.isEmpty || !(conditional || isNew)) return true;

    const literals = delays.literals();
    const identity = literals.map((literal) => `${String(literal.subgoal)}:${String(literal.answer)}`).join();
    if (conditional?.derivations.has(identity)) return false;
    const cells = [calls.goal(subgoal, factor), factor, ...literals.map(({ goal }) => goal)];
    const [head, factorTerm, ...body] = decodeTerm(heap, heap.list(cells)) as Term[];
    this.charge(1);
    if (!conditional) {
      conditional = {
        instance: compound('-', head, factorTerm),
        derivations: new Map(),
        isFalse: false,
        atom: undefined,
      };
      const answers = this.bySubgoal.get(subgoal) ?? new Map<Entry, ConditionalAnswer>();
      this.bySubgoal.set(subgoal, answers.set(answer, conditional));
      subgoals.mark(subgoal, SubgoalFlag.Conditional);
    }
    conditional.derivations.set(identity, { head, body, literals });
    return false;
  }

  /** Delays an answer that has just been bound to `factor`, unless it is true. False if the answer is false. */
  assume(subgoal: Subgoal, answer: Entry, factor: Cell): boolean {
    const conditional = this.find(subgoal, answer);
    if (!conditional || conditional.isFalse) return !conditional;
    const { heap } = this.tabling.machine;
    const instance = encodeTerm(heap, conditional.instance);
    unify(heap, heap.argument(instance, 1), factor);
    this.tabling.delays.add(subgoal, answer, heap.argument(instance, 0));
    return true;
  }

  /** Solves the residual program of a component that has all its answers. */
  settle(subgoals: readonly Subgoal[]): void {
    const open = subgoals.flatMap((subgoal) => [...(this.bySubgoal.get(subgoal)?.values() ?? [])]);
    const atoms = open.map((answer) => (answer.atom = new Atom()));
    open.forEach(({ derivations }, index) => {
      for (const { literals } of derivations.values()) this.addRule(atoms[index], literals);
    });
    solveWellFounded(atoms);
    for (const answer of open) this.simplify(answer);
    for (const subgoal of subgoals) this.applyTruths(subgoal);
  }

  /** Forgets the derivations that rest on incomplete subgoals, because the subgoal's clauses are to run again. */
  reopen(subgoal: Subgoal): void {
    for (const { derivations } of this.bySubgoal.get(subgoal)?.values() ?? []) {
      for (const [identity, { literals }] of derivations) {
        if (literals.some(({ isOpen }) => isOpen) && derivations.delete(identity)) this.charge(-1);
      }
    }
  }

  forget(subgoal: Subgoal): void {
    for (const answer of this.bySubgoal.get(subgoal)?.keys() ?? []) this.forgetAnswer(subgoal, answer);
    this.bySubgoal.delete(subgoal);
  }

  private find(subgoal: Subgoal, answer: Entry): ConditionalAnswer | undefined {
    return this.tabling.subgoals.is(subgoal, SubgoalFlag.Conditional)
      ? this.bySubgoal.get(subgoal)?.get(answer)
      : undefined;
  }

  /** The conditional answer that a literal asserts or denies. */
  private about({ subgoal, answer }: Omit<DelayedLiteral, 'goal'>): ConditionalAnswer | undefined {
    const answers = this.bySubgoal.get(subgoal);
    return answers?.get(answer === 0 ? this.tabling.subgoals.firstAnswer(subgoal) : answer);
  }

  /** The atom that a literal speaks of while it is being solved, and otherwise that atom's value. */
  private subject({ subgoal, answer, isOpen }: Omit<DelayedLiteral, 'goal'>): Atom | Truth {
    if (!isOpen) return Truth.Unknown;
    const entry = answer === 0 ? this.tabling.subgoals.firstAnswer(subgoal) : answer;
    return entry === END_OF_ANSWERS ? Truth.False : (this.find(subgoal, entry)?.atom ?? this.truth(subgoal, entry));
  }

  private value(literal: Omit<DelayedLiteral, 'goal'>): Truth {
    const subject = this.subject(literal);
    const truth = subject instanceof Atom ? subject.truth : subject;
    if (truth === Truth.Unknown || literal.answer !== 0) return truth;
    return truth === Truth.True ? Truth.False : Truth.True;
  }

  private addRule(head: Atom, literals: Derivation['literals']): Rule | undefined {
    const [positive, negative]: Atom[][] = [[], []];
    let tainted = false;
    for (const literal of literals) {
      const subject = this.subject(literal);
      if (subject instanceof Atom) (literal.answer === 0 ? negative : positive).push(subject);
      else if (subject === Truth.Unknown) tainted = true;
      else if (this.value(literal) === Truth.False) return undefined;
    }
    return new Rule(head, positive, negative, tainted);
  }

  /** Leaves only the derivations that are undefined, and of those only the undefined literals. */
  private simplify({ derivations, atom }: ConditionalAnswer): void {
    for (const [identity, { head, body, literals }] of derivations) {
      const values = literals.map((literal) => this.value(literal));
      if (atom?.truth !== Truth.Unknown || values.includes(Truth.False)) {
        derivations.delete(identity);
        this.charge(-1);
      } else {
        const isOpen = (_: unknown, at: number): boolean => values[at] === Truth.Unknown;
        const reasons = literals.filter(isOpen).flatMap((literal) => this.about(literal) ?? []);
        derivations.set(identity, { head, body: body.filter(isOpen), literals: [], reasons });
      }
    }
  }

  private applyTruths(subgoal: Subgoal): void {
    const answers = this.bySubgoal.get(subgoal) ?? new Map<Entry, ConditionalAnswer>();
    for (const [entry, answer] of answers) {
      if (answer.atom?.truth === Truth.True) answers.delete(entry);
      answer.isFalse = answer.atom?.truth === Truth.False;
      answer.atom = undefined;
    }
    this.tabling.answers.withdraw(subgoal, (entry) => answers.get(entry)?.isFalse === true);
    if (answers.size > 0) return;
    this.bySubgoal.delete(subgoal);
    this.tabling.subgoals.unmark(subgoal, SubgoalFlag.Conditional);
  }

  private forgetAnswer(subgoal: Subgoal, answer: Entry): void {
    const answers = this.bySubgoal.get(subgoal);
    this.charge(-(answers?.get(answer)?.derivations.size ?? 0));
    answers?.delete(answer);
  }

  private charge(derivations: number): void {
    const { budget } = this.tabling.machine;
    if (derivations > 0) budget.claim(derivations * DERIVATION_BYTES, 'conditional answers');
    else budget.release(-derivations * DERIVATION_BYTES);
    this.bytes += derivations * DERIVATION_BYTES;
  }
}

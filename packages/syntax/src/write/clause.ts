import { Compound, type Term } from '@tabulog/terms';
import { isSymbol } from '../characters.js';
import { Operators, Priority, leftLimit, rightLimit, type Operator } from '../operators.js';
import { lastCode } from './output.js';
import { letterNames } from './variable-names.js';
import { Writer, type WriteOptions } from './writer.js';

const INDENT = 4;

/** Goals that start further right stay on one line. This bounds both the recursion and the size of the text. */
const MAX_COLUMN = 120;

const BRANCHES: readonly string[] = [';', '->', '*->', '|'];

/** Which arguments of the common meta-predicates are goals. */
const GOAL_ARGUMENTS: ReadonlyMap<string, readonly number[]> = new Map([
  ['aggregate_all/3', [1]],
  ['bagof/3', [1]],
  ['call/1', [0]],
  ['catch/3', [0, 2]],
  ['findall/3', [1]],
  ['findall/4', [1]],
  ['forall/2', [0, 1]],
  ['ignore/1', [0]],
  ['once/1', [0]],
  ['setof/3', [1]],
  ['setup_call_cleanup/3', [0, 1, 2]],
]);

/**
 * A clause as `portray_clause/1` and `listing/1` lay it out, with its full stop and a newline. Variables that
 * `variableNames` does not name become `A`, `B` and so on, or `_` if they occur once.
 */
export function formatClause(clause: Term, options: Pick<WriteOptions, 'operators' | 'variableNames'> = {}): string {
  const operators = options.operators ?? new Operators();
  const variableNames = letterNames(clause, options.variableNames);
  const writer = new Writer({ quoted: true, numberVars: true, spacing: 'next_argument', operators, variableNames });
  const text = new ClauseLayout(writer, operators).clause(clause);
  return `${text}${isSymbol(lastCode(text)) ? ' ' : ''}.\n`;
}

class ClauseLayout {
  constructor(
    private readonly writer: Writer,
    private readonly operators: Operators,
  ) {}

  clause(clause: Term): string {
    const operator = this.operatorOf(clause);
    if (clause instanceof Compound && (operator?.type === 'xfx' || operator?.type === 'fx')) {
      const { name, args } = clause;
      const limit = rightLimit(operator);
      if (args.length === 1 && (name === ':-' || name === '?-')) return `${name} ${this.body(args[0], 3, limit)}`;
      if (args.length === 2 && (name === ':-' || name === '-->')) {
        const head = this.writer.write(args[0], leftLimit(operator), true);
        if (name === ':-' && args[1] === 'true') return head;
        return `${head} ${name}${newline(INDENT)}${this.body(args[1], INDENT, limit)}`;
      }
    }
    return this.writer.write(clause, Priority.Clause, false);
  }

  /** A conjunction, one goal to a line. */
  private body(body: Term, column: number, limit: number): string {
    if (column > MAX_COLUMN || limit < Priority.Comma) return this.goal(body, column, limit);
    let text = '';
    for (; hasFunctor(body, ',', 2); body = body.args[1]) {
      text += `${this.goal(body.args[0], column, Priority.Argument)},${newline(column)}`;
    }
    return text + this.goal(body, column, Priority.Argument);
  }

  private goal(goal: Term, column: number, limit: number): string {
    if (goal instanceof Compound && column <= MAX_COLUMN) {
      const { name, args } = goal;
      const operator = this.operatorOf(goal);
      if (this.isBranch(goal)) return this.branches(goal, column);
      if (name === ',' && args.length === 2) return `( ${this.block(goal, column)})`;
      if (name === '{}' && args.length === 1) return `{ ${this.block(args[0], column)}}`;
      if (operator?.type === 'fy' && name === '\\+' && operator.priority <= limit) {
        return `\\+ ${this.goal(args[0], column + 3, operator.priority)}`;
      }
      const goals = GOAL_ARGUMENTS.get(`${name}/${String(args.length)}`);
      if (!operator && goals?.some((index) => this.isControl(args[index]))) return this.metaCall(goal, goals, column);
    }
    return this.writer.write(goal, limit, true);
  }

  private block(body: Term, column: number): string {
    return this.body(body, column + 2, Priority.Clause) + newline(column);
  }

  /** A disjunction or an if-then-else, with the operators under the opening parenthesis. */
  private branches(goal: Compound, column: number): string {
    return `(   ${this.alternatives(goal, column, Priority.Clause)}${newline(column)})`;
  }

  private alternatives(goal: Term, column: number, limit: number): string {
    let text = '';
    for (let operator = this.branchOperator(goal); operator; operator = this.branchOperator(goal)) {
      if (operator.priority > limit) break;
      const [left, right] = (goal as Compound).args;
      text += this.alternatives(left, column, operator.priority - 1) + newline(column) + operator.name.padEnd(INDENT);
      goal = right;
      limit = rightLimit(operator);
    }
    return text + this.body(goal, column + INDENT, limit);
  }

  private metaCall({ name, args }: Compound, goals: readonly number[], column: number): string {
    const inner = column + name.length + 1;
    const parts = args.map((argument, index) =>
      goals.includes(index)
        ? this.goal(argument, inner, Priority.Argument)
        : this.writer.write(argument, Priority.Argument, false),
    );
    return `${name}(${parts.join(`,${newline(inner)}`)})`;
  }

  private isControl(goal: Term): boolean {
    return hasFunctor(goal, ',', 2) || hasFunctor(goal, '\\+', 1) || this.isBranch(goal);
  }

  private isBranch(goal: Term): boolean {
    return this.branchOperator(goal) !== undefined;
  }

  /** The layout holds only while the operator binds more loosely than the comma. */
  private branchOperator(goal: Term): Operator | undefined {
    if (!(goal instanceof Compound) || goal.args.length !== 2 || !BRANCHES.includes(goal.name)) return undefined;
    const operator = this.operators.infix(goal.name);
    return operator && operator.priority > Priority.Comma ? operator : undefined;
  }

  private operatorOf(term: Term): Operator | undefined {
    if (!(term instanceof Compound)) return undefined;
    return term.args.length === 1 ? this.operators.prefix(term.name) : this.operators.infix(term.name);
  }
}

function hasFunctor(term: Term, name: string, arity: number): term is Compound {
  return term instanceof Compound && term.name === name && term.args.length === arity;
}

function newline(column: number): string {
  return `\n${' '.repeat(column)}`;
}

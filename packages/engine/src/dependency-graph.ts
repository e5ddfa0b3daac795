import { writeTerm } from '@tabulog/syntax';
import type { TraceEvent } from '@tabulog/tabling';
import type { Term } from '@tabulog/terms';

export interface SubgoalNode {
  /** Its index in `nodes`. A subgoal that is abolished and called again gets a second node. */
  readonly id: number;
  readonly goal: Term;
  /** `dropped` if its table was thrown away unfinished. */
  readonly state: 'incomplete' | 'complete' | 'dropped';
}

/** A clause of the subgoal `from` called the subgoal `to`. */
export interface Dependency {
  readonly from: number;
  readonly to: number;
  /** Whether the call was through tabled negation. */
  readonly negative: boolean;
}

const MAX_LABEL_DEPTH = 12;
const MAX_LABEL_LENGTH = 200;
const NODE_STYLES: Readonly<Record<SubgoalNode['state'], string>> = {
  incomplete: 'fillcolor="#fef3c7"',
  complete: 'fillcolor="#dcfce7"',
  dropped: 'style="rounded,dotted"',
};

function formatGoal(goal: Term): string {
  return writeTerm(goal, { quoted: true, maxDepth: MAX_LABEL_DEPTH });
}

/** Graphviz reads both backslash escapes and character entities in a label, and refuses one that is very long. */
function label(text: string): string {
  const characters = [...text.slice(0, 2 * MAX_LABEL_LENGTH + 1)];
  if (characters.length > MAX_LABEL_LENGTH) characters.splice(MAX_LABEL_LENGTH, Infinity, '…');
  return `label="${characters.join('').replaceAll(/["\\]/g, '\\$&').replaceAll('&', '&amp;')}"`;
}

/** Which subgoal called which. It is built from one engine's trace events, so it costs nothing unless it is used. */
export class DependencyGraph {
  private readonly subgoals: SubgoalNode[] = [];
  private readonly dependencies = new Map<string, Dependency>();
  /** By the engine's number for a subgoal, which it uses again once the table is gone. */
  private readonly ids = new Map<number, number>();

  /** In the order in which they were first seen. */
  get nodes(): SubgoalNode[] {
    return [...this.subgoals];
  }

  get edges(): Dependency[] {
    return [...this.dependencies.values()];
  }

  /** Takes the next event, and returns the node that it is about. It can be given as `onTrace` as it is. */
  readonly record = ({ kind, subgoal, goal, caller, term }: TraceEvent): SubgoalNode => {
    const { subgoals, ids } = this;
    let id = kind === 'subgoal' ? undefined : ids.get(subgoal);
    if (id === undefined) {
      ids.set(subgoal, (id = subgoals.length));
      // A table that is called without having been announced is from before tracing began.
      subgoals.push({ id, goal, state: kind === 'call' ? 'complete' : 'incomplete' });
    }
    const state = kind === 'complete' ? kind : kind === 'drop' ? 'dropped' : undefined;
    if (state && subgoals[id].state === 'incomplete') subgoals[id] = { id, goal, state };
    const from = kind === 'call' && caller !== undefined ? ids.get(caller) : undefined;
    if (from !== undefined) {
      const negative = term !== undefined;
      this.dependencies.set([from, id, negative].join(), { from, to: id, negative });
    }
    return subgoals[id];
  };

  /** The graph in Graphviz's DOT language. `format` writes a goal, by default with the standard operators. */
  toDot(format: (goal: Term) => string = formatGoal): string {
    const statements = [
      'node [shape=box, style="filled,rounded", fontname=Helvetica]',
      'edge [fontname=Helvetica, fontsize=10]',
      ...this.subgoals.map(({ id, goal, state }) => `s${String(id)} [${label(format(goal))}, ${NODE_STYLES[state]}]`),
      ...this.edges.map(
        ({ from, to, negative }) =>
          `s${String(from)} -> s${String(to)}${negative ? ' [label=" not", style=dashed, color="#b91c1c"]' : ''}`,
      ),
    ];
    return `digraph subgoals {\n${statements.map((statement) => `  ${statement};\n`).join('')}}\n`;
  }
}

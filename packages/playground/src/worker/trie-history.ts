import type { TableGraph } from 'tabulog';
import type { TrieNode } from '../report.js';

const ANSWER_ROOT = 'table';

/** Merges views of the table space into one forest, so that a node keeps its place in the drawing from step to step. */
export class TrieHistory {
  readonly nodes: TrieNode[] = [];
  /** By parent and content. */
  private readonly ids = new Map<string, number>();

  /** Returns which nodes of the forest are in this view. */
  add({ nodes, edges }: TableGraph): number[] {
    const parents = new Map(edges.filter(({ kind }) => kind !== 'reference').map(({ from, to }) => [to, from]));
    const present: number[] = [];
    const taken = new Set<string>();
    // A parent always comes before its children.
    for (const node of nodes) {
      const above = parents.get(node.id);
      const parent = above === undefined ? undefined : present[above];
      // The root of an answer table is labelled with its state, which changes.
      const label = node.kind === 'root' && node.area === 'answers' ? ANSWER_ROOT : node.label;
      let key = JSON.stringify([parent, node.kind, node.area, label]);
      // Labels that were cut short may coincide.
      while (taken.has(key)) key += '+';
      taken.add(key);
      const id = this.ids.get(key) ?? this.nodes.length;
      this.ids.set(key, id);
      this.nodes[id] ??= { ...node, id, label, parent, target: undefined };
      present.push(id);
    }
    for (const { from, to, kind } of edges) {
      if (kind === 'reference') this.nodes[present[from]] = { ...this.nodes[present[from]], target: present[to] };
    }
    return present;
  }
}

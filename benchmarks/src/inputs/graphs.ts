import { range, sum } from './text.js';

export type Edge = readonly [from: number, to: number];

export function chain(edges: number): Edge[] {
  return range(edges).map((node) => [node, node + 1]);
}

export function cycle(nodes: number): Edge[] {
  return range(nodes).map((node) => [node, (node % nodes) + 1]);
}

/** An edge from the first node to every node. */
export function fanOut(nodes: number): Edge[] {
  return range(nodes).map((node) => [1, node]);
}

/** Two chains from one apex, with a rung from left to right on each level. */
export function pyramid(depth: number): Edge[] {
  const levels = range(depth).flatMap((level): Edge[] => {
    const [left, right] = [2 * level - 1, 2 * level];
    const downward = [left, right].map((node): Edge => [node, node + 2]);
    return [[left, right], ...(level < depth ? downward : [])];
  });
  return [[0, 1], [0, 2], ...levels];
}

/** A square whose neighbours are joined in both directions. */
export function grid(side: number): Edge[] {
  return range(side * side).flatMap((node) => {
    const across = [node % side !== 0 && node + 1, node % side !== 1 && node - 1];
    const neighbours = [...across, node + side <= side * side && node + side, node > side && node - side];
    return neighbours.filter((each) => each !== false).map((neighbour): Edge => [node, neighbour]);
  });
}

/** A complete binary tree with the root 1, whose leaves lie `height` edges below it. */
export function tree(height: number): Edge[] {
  return range(2 ** height - 1).flatMap((node): Edge[] => [
    [node, 2 * node],
    [node, 2 * node + 1],
  ]);
}

export const SHAPES = { pyramid, cycle, grid };
export type Shape = keyof typeof SHAPES;

/** By breadth-first search: the nodes that each node reaches over one edge or more. */
export function reachability(edges: readonly Edge[]): (start: number) => number[] {
  const successors: (number[] | undefined)[] = [];
  for (const [from, to] of edges) (successors[from] ??= []).push(to);
  return (start) => {
    const reached = new Set(successors[start]);
    for (const node of reached) for (const next of successors[node] ?? []) reached.add(next);
    return [...reached];
  };
}

/** The number of nodes that node 1 reaches, and their sum. */
export function tallyReached(edges: readonly Edge[]): [number, number] {
  const reached = reachability(edges)(1);
  return [reached.length, sum(reached)];
}

/** The number of pairs (X, Y) in the transitive closure, and the sum of `X * X + Y` over them. */
export function tallyClosure(edges: readonly Edge[]): [number, number] {
  const reachedFrom = reachability(edges);
  let [count, total] = [0, 0];
  for (const start of new Set(edges.map(([from]) => from))) {
    const reached = reachedFrom(start);
    count += reached.length;
    total += start * start * reached.length + sum(reached);
  }
  return [count, total];
}

import { Arena, type MemoryBudget } from '@tabulog/terms';
import type { Entry, TableSpace, Token } from '@tabulog/tries';

/** The entries of the answer list from `first` to the link `end`, as a walk of their trie meets them, oldest child first. */
export function inTrieOrder(space: TableSpace, first: Entry, end: number, budget: MemoryBudget): Entry[] {
  const entries: Entry[] = [];
  /** For each entry, where the token next to the root lies. Its path runs downwards from there. */
  const starts: number[] = [];
  const tokens = new Arena(budget, { purpose: 'compiled tables' });
  try {
    for (let entry = first; entry !== end; entry = space.link(entry)) {
      space.layout?.climb?.(entry, tokens);
      entries.push(entry);
      starts.push(tokens.top - 1);
    }
    return groupByPrefix(entries.length, (index, depth) => tokens.cells[starts[index] - depth]).map(
      (index) => entries[index],
    );
  } finally {
    tokens.top = 0;
    tokens.shrink();
  }
}

/** Two or more neighbouring paths that agree above `depth`. */
interface Range {
  readonly from: number;
  readonly to: number;
  depth: number;
}

/** Orders the numbers below `count` so that paths with a common prefix lie together. */
function groupByPrefix(count: number, tokenAt: (index: number, depth: number) => Token): number[] {
  const order = Array.from({ length: count }, (_, index) => index);
  const agree = ({ from, to, depth }: Range): boolean => {
    const token = tokenAt(order[from], depth);
    for (let at = from + 1; at < to; at++) if (tokenAt(order[at], depth) !== token) return false;
    return true;
  };
  const waiting: Range[] = count > 1 ? [{ from: 0, to: count, depth: 0 }] : [];
  for (let range = waiting.pop(); range; range = waiting.pop()) {
    while (agree(range)) range.depth++;
    const groups = new Map<Token, number[]>();
    for (let at = range.from; at < range.to; at++) {
      const token = tokenAt(order[at], range.depth);
      const group = groups.get(token);
      if (group) group.push(order[at]);
      else groups.set(token, [order[at]]);
    }
    let at = range.from;
    for (const group of groups.values()) {
      if (group.length > 1) waiting.push({ from: at, to: at + group.length, depth: range.depth + 1 });
      for (const index of group) order[at++] = index;
    }
  }
  return order;
}

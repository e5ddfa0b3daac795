const FRAGMENT_LENGTH = 8;
/** How far back, in characters, a likeness still counts for much. gzip sees 32,768. */
const REACH = 20_000;

function fragmentsOf(text) {
  const starts = Array.from({ length: text.length - FRAGMENT_LENGTH + 1 }, (_, at) => at);
  return new Set(starts.map((at) => text.slice(at, at + FRAGMENT_LENGTH)));
}

/**
 * Orders pieces of code for compression: next is always the one that shares the most rare fragments with those just
 * before it. A piece has a `text`, and may name another that it must come `after`.
 */
export function likeTogether(pieces) {
  const entries = pieces.map((piece) => ({ piece, fragments: fragmentsOf(piece.text), likeness: 0 }));
  const holders = new Map();
  for (const entry of entries) {
    for (const fragment of entry.fragments) {
      if (!holders.has(fragment)) holders.set(fragment, []);
      holders.get(fragment).push(entry);
    }
  }
  const score = ({ likeness, fragments }) => likeness / (fragments.size + 1);
  const ordered = new Set();
  while (ordered.size < entries.length) {
    const ready = entries.filter(({ piece }) => !ordered.has(piece) && (!piece.after || ordered.has(piece.after)));
    const { piece, fragments } = ready.reduce((best, entry) => (score(entry) > score(best) ? entry : best));
    ordered.add(piece);
    for (const entry of entries) entry.likeness *= Math.exp(-piece.text.length / REACH);
    for (const fragment of fragments) {
      const sharers = holders.get(fragment);
      for (const entry of sharers) entry.likeness += sharers.length ** -1.5;
    }
  }
  return [...ordered];
}

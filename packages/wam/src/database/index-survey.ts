import { Tag, tagOf, type Symbols } from '@tabulog/terms';
import type { Path } from './clause-index.js';
import { Key, WHOLE, type ClauseRows } from './clause-rows.js';

/** A place in the clause heads that an index could use, as a sample of the rows shows it. */
export interface Position {
  readonly path: Path;
  /** The share of rows that have a variable here. */
  readonly openShare: number;
  readonly distinctKeys: number;
}

const SAMPLE_ROWS = 96;
/** The positions that a call binds are kept as the bits of one integer. */
const MAX_POSITIONS = 30;
const MAX_INNER_POSITIONS = 8;
const MAX_PATHS_EXPLORED = 96;
const MAX_OPEN_SHARE = 1 / 8;
/** An irrational step samples evenly without falling in with any pattern of the rows. */
const SAMPLE_STEP = (Math.sqrt(5) - 1) / 2;

/** Every argument, then the whole of those that are mostly ground, then the places inside structures at which the clauses differ, shallowest first. */
export function surveyPositions(rows: ClauseRows, symbols: Symbols): Position[] {
  const { lastRow, arity } = rows;
  const sample = Array.from({ length: Math.min(lastRow, SAMPLE_ROWS) }, (_, index) =>
    lastRow <= SAMPLE_ROWS ? index + 1 : 1 + Math.floor(((index * SAMPLE_STEP) % 1) * lastRow),
  );
  const positions: Position[] = [];
  const paths = Array.from({ length: arity }, (_, argument) => [argument]);
  const limit = Math.min(MAX_POSITIONS, arity + MAX_INNER_POSITIONS);
  for (const path of paths) {
    if (positions.length === limit) break;
    const keys = sample.map((row) => rows.keyAt(row, path)).filter((key) => key !== Key.Unbound);
    const distinctKeys = new Set(keys).size;
    const openShare = 1 - keys.length / sample.length;
    const isUseful = distinctKeys > 1 && (path[1] !== WHOLE || openShare <= MAX_OPEN_SHARE);
    if (path.length === 1 || isUseful) positions.push({ path, openShare, distinctKeys });
    // Looking inside only helps where several clauses have the same functor.
    const functors = keys.filter((key) => tagOf(key) === Tag.Functor);
    if (new Set(functors).size === functors.length) continue;
    if (path.length === 1) paths.splice(arity, 0, [path[0], WHOLE]);
    const width = Math.max(...functors.map((functor) => symbols.arityOf(functor)));
    for (let index = 0; index < width && paths.length < MAX_PATHS_EXPLORED; index++) paths.push([...path, index]);
  }
  return positions;
}

/** Chooses the paths to index for calls that bind the given positions. */
export function choosePaths(bound: readonly Position[], singleOnly: boolean): Path[] {
  const closed = bound.filter(({ openShare }) => openShare <= MAX_OPEN_SHARE);
  const best = [...bound].sort((left, right) => expectedShare(left) - expectedShare(right)).at(0);
  if (!best || best.openShare === 1) return [];
  const combine = !singleOnly && (closed.includes(best) || closed.some(({ distinctKeys }) => distinctKeys > 1));
  return combine ? closed.map(({ path }) => path) : [best.path];
}

/** The share of the rows that a lookup on one position would have to try. */
function expectedShare({ openShare, distinctKeys }: Position): number {
  return openShare + (1 - openShare) / Math.max(1, distinctKeys);
}

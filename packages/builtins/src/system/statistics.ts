import { domainError, encodeTerm, floatTerm, unify, type Cell, type Term } from '@tabulog/terms';
import { expectAtom } from '../arguments.js';
import type { Context } from '../context.js';

/** `statistics/0,2` and `get_time/1`. Browsers have no clock for processor time, so every time is elapsed time. */
export function defineStatistics(context: Context): void {
  const { machine, statistics, host } = context;
  const { database, heap, symbols } = machine;
  const createdAt = Date.now();
  // Node takes milliseconds to set up `performance`, so the steady clock takes over only at the first reading.
  let start: number | undefined;
  const elapsed = (): number => {
    start ??= performance.now() - Math.max(0, Date.now() - createdAt);
    return performance.now() - start;
  };
  const lastReadings = new Map<string, number>();

  statistics.set('inferences', () => machine.inferences);
  statistics.set('memory_used', () => machine.budget.used);
  statistics.set('collections', () => machine.collector.collections);

  const totalAndSince = (key: string, total: number, first = 0): Term => {
    const since = total - (lastReadings.get(key) ?? first);
    lastReadings.set(key, total);
    return [total, since];
  };
  const read = (key: string): Term => {
    const counter = statistics.get(key);
    if (counter) return counter();
    if (key === 'walltime' || key === 'runtime') return totalAndSince(key, Math.round(elapsed()));
    if (key === 'cputime' || key === 'process_cputime') return floatTerm(elapsed() / 1000);
    if (key !== 'real_time') throw domainError('statistics_key', key);
    return totalAndSince(key, Math.floor(Date.now() / 1000), Math.floor((Date.now() - elapsed()) / 1000));
  };

  const report = (): boolean => {
    const rows = [['milliseconds', Math.round(elapsed())], ...[...statistics].map(([key, count]) => [key, count()])];
    host.errorOutput(rows.map(([key, value]) => `${String(key)}: ${String(value)}\n`).join(''));
    return true;
  };
  database.defineBuiltin('statistics', 0, report);
  database.defineBuiltin('statistics', 2, (key: Cell, value: Cell) =>
    unify(heap, value, encodeTerm(heap, read(expectAtom(heap, key)))),
  );
  database.defineBuiltin('get_time', 1, (time) => unify(heap, time, symbols.float(Date.now() / 1000)));
  database.defineBuiltin('cputime', 1, (time) => unify(heap, time, symbols.float(elapsed() / 1000)));
}

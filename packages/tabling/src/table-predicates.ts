import type { Tabling } from './tabling.js';

/** Defines the predicates that abolish and inspect tables. */
export function defineTablePredicates(tabling: Tabling): void {
  tabling.machine.database.defineBuiltin('abolish_all_tables', 0, () => {
    tabling.reclamation.abolishAll();
    return true;
  });
}

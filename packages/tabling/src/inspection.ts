import type { Term } from '@tabulog/terms';
import { inspectTables, type Entry, type InspectedTable, type TableGraph } from '@tabulog/tries';
import { END_OF_ANSWERS, SubgoalFlag, type Subgoal } from './subgoals.js';
import type { Tabling } from './tabling.js';

/** The tables of an engine as nodes and edges: predicates in order of declaration, calls and answers oldest first. */
export function tableGraph(tabling: Tabling, format: (term: Term) => string, maxNodes: number): TableGraph {
  const { subgoals, space, declarations } = tabling;

  function* answersOf(subgoal: Subgoal): Iterable<{ entry: Entry }> {
    for (let entry = subgoals.firstAnswer(subgoal); entry !== END_OF_ANSWERS; entry = space.link(entry))
      yield { entry };
  }

  function* callsOf(calls: readonly Subgoal[]): InspectedTable['entries'] {
    for (const subgoal of calls) {
      const answers = {
        table: subgoals.answers(subgoal),
        label: subgoals.is(subgoal, SubgoalFlag.Complete) ? 'complete' : 'incomplete',
        // An answer under modes is stored with a serial number.
        width: subgoals.width(subgoal) + Number(subgoals.is(subgoal, SubgoalFlag.Moded)),
        entries: answersOf(subgoal),
      };
      yield { entry: subgoals.call(subgoal), answers };
    }
  }

  const tables = [...declarations.tabled.values()]
    .filter(({ calls }) => calls !== 0)
    .map((tabled) => ({
      table: tabled.calls,
      label: format(tabled.predicate.indicator),
      width: tabled.predicate.arity,
      entries: callsOf(subgoals.of(tabled)),
    }));
  return inspectTables(tabling.machine.heap, space, tables, { format, maxNodes });
}

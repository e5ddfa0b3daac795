import { Operators, type Operator } from '@tabulog/syntax';
import { Variable, compound, decodeTerm, encodeTerm, type Term } from '@tabulog/terms';
import type { Module, Predicate } from '@tabulog/wam';
import type { Context } from '../context.js';
import { Definitions } from '../database/definitions.js';
import { indicatorOf } from '../database/specifications.js';
import { Hilog } from '../loader/hilog.js';
import { Modules } from '../loader/modules.js';
import { ChosenFlags } from '../system/prolog-flags.js';

function within(module: Module, term: Term): Term {
  return compound(':', module.name, term);
}

function predicateDeclarations(context: Context, predicate: Predicate): Term[] {
  const definitions = context.service(Definitions);
  const { indicator } = predicate;
  const index = definitions.indexes.get(predicate);
  const goals: Term[] = [];
  if (definitions.multifile.has(predicate)) goals.push(compound('multifile', indicator));
  if (definitions.discontiguous.has(predicate)) goals.push(compound('discontiguous', indicator));
  if (index !== undefined) goals.push(compound('index', indicator, index));
  const table = context.tableDeclaration?.(predicate);
  if (table !== undefined) goals.push(compound('table', table));
  const options = definitions.dynamicOptions.get(predicate) ?? [];
  // The flag in its record is enough, unless other declarations or HiLog depend on its being dynamic.
  if (predicate.dynamic && (goals.length + options.length > 0 || predicate.name === 'apply')) {
    goals.unshift(compound('dynamic', compound('as', indicator, options)));
  }
  return goals.map((goal) => within(predicate.module, goal));
}

function moduleDeclarations(context: Context): Term[] {
  const { symbols, database } = context.machine;
  const modules = context.service(Modules);
  const declared = [...database.modules].filter((module) => modules.isDeclared(module));
  const imports = [...database.modules].flatMap((module) =>
    [...module.imports].map(([alias, source]) =>
      compound('import', within(source.module, source.indicator), within(module, indicatorOf(symbols, alias))),
    ),
  );
  const templates = [...context.service(Definitions).metaTemplates];
  return [
    ...declared.map((module) => compound('module', module.name, modules.exportList(module))),
    ...imports,
    ...templates.map(([{ module }, template]) => within(module, compound('meta_predicate', template))),
  ];
}

/** Removals come first, since a name cannot be an infix and a postfix operator at once. */
function operatorChanges(operators: Operators): Term[] {
  const lacking = (table: Operators, other: Operators): Operator[] => {
    const others = new Set(other);
    return [...table].filter((operator) => !others.has(operator));
  };
  const standard = new Operators();
  return [
    ...lacking(standard, operators).map(({ type, name }) => compound('op', 0, type, name)),
    ...lacking(operators, standard).map(({ priority, type, name }) => compound('op', priority, type, name)),
  ];
}

function globalVariables({ machine }: Context): Term[] {
  const { heap, queries, database, symbols } = machine;
  if (!database.system.find(symbols.functor('nb_current', 2))) return [];
  const goals: Term[] = [];
  const goal = within(database.system, compound('nb_current', new Variable(), new Variable()));
  const query = queries.begin(() => encodeTerm(heap, goal));
  try {
    while (query.solve()) {
      const found = heap.argument(query.goal, 1);
      goals.push(compound('nb_setval', ...[0, 1].map((index) => decodeTerm(heap, heap.argument(found, index)))));
    }
  } finally {
    query.close();
  }
  return goals;
}

function settings(context: Context): Term[] {
  const { syntax, flags, machine } = context;
  const { names, created } = context.service(ChosenFlags);
  return [
    ...operatorChanges(syntax.operators),
    ...[...(syntax.charConversion ?? [])].map(([from, to]) => compound('char_conversion', from, to)),
    ...[...names].map((name) =>
      created.has(name)
        ? compound('create_prolog_flag', name, flags.get(name), [])
        : compound('set_prolog_flag', name, flags.get(name)),
    ),
    ...[...syntax.hilog].map((name) => compound('hilog', name)),
    ...globalVariables(context),
  ].map((goal) => within(machine.database.user, goal));
}

/** All that a program has besides its clauses, in the order in which it is to be restored. */
export function declarationsOf(context: Context, predicates: readonly Predicate[]): Term[] {
  return [
    ...moduleDeclarations(context),
    ...context.service(Hilog).describe(),
    ...predicates.flatMap((predicate) => predicateDeclarations(context, predicate)),
    ...settings(context),
  ];
}

import { decodeTerm, domainError, permissionError, unify, type Term } from '@tabulog/terms';
import type { Module, Solution } from '@tabulog/wam';
import { expectCallable } from '../arguments.js';
import type { Context } from '../context.js';
import { defineDeclaration, defineItemized } from '../database/declarations.js';
import { hasShape, unexpected } from '../database/specifications.js';
import { defineApply } from './closures.js';
import { defineConsult } from './consult.js';
import { EXPANSION } from './expansion.js';
import { defineGrammar } from './grammar.js';
import { Hilog } from './hilog.js';
import { defineImports } from './imports.js';
import type { Load } from './load.js';
import { Loader } from './loader.js';
import { Loads } from './loads.js';
import { Sources } from './sources.js';

/** Only the first two are ever warned of. */
const STYLES: readonly Term[] = ['singleton', 'discontiguous', 'no_effect', 'var_branches', 'charset'];
/** The encoding of a file is found from its bytes, which tell these apart. */
const ENCODINGS: readonly Term[] = ['utf8', 'ascii', 'iso_latin_1'];

function defineInitialization(context: Context): void {
  const { machine } = context;
  const { heap, database, args } = machine;
  const loads = context.service(Loads);

  const schedule = (load: Load, goal: Term, module: Module, when: Term): void => {
    const { place } = load;
    if (when === 'main') loads.setMain(load, goal, module);
    else load.afterwards.push(() => load.runGoal(goal, module, place));
  };
  for (const arity of [1, 2]) {
    const initialization = (): number => {
      const when = arity === 1 ? 'after_load' : decodeTerm(heap, args[1]);
      if (typeof when !== 'string') throw unexpected('atom', when);
      if (!['now', 'after_load', 'main'].includes(when)) throw domainError('initialization_type', when);
      const goal = expectCallable(heap, database.unqualify(args[0], database.user));
      if (!loads.current || when === 'now') return machine.call(args[0]);
      schedule(loads.current, decodeTerm(heap, goal), database.qualifier, when);
      return machine.proceed();
    };
    database.defineControl('initialization', arity, initialization, { goalArguments: [0] });
  }
  database.defineBuiltin('$main_module', 1, (module) =>
    unify(heap, module, (loads.current?.module ?? database.user).atom),
  );
}

/** The directives that concern the text being read. */
function defineLoadSettings(context: Context): void {
  const { machine } = context;
  const loads = context.service(Loads);

  for (const name of ['table_all', 'auto_table']) {
    defineDeclaration(machine, name, 0, () => {
      if (!loads.current) throw permissionError('call', 'directive', name, 'it applies to the text being loaded');
      loads.current.tablesLoops = true;
    });
  }
  defineItemized(machine, 'hilog', ({ term }) => {
    if (typeof term !== 'string') throw unexpected('atom', term);
    context.service(Hilog).declare(term);
  });
  defineItemized(machine, 'style_check', ({ term }) => {
    const style = hasShape(term, '-', 1) || hasShape(term, '+', 1) ? term.args[0] : term;
    if (style === term || typeof style !== 'string' || !STYLES.includes(style)) throw domainError('style_check', term);
    if (hasShape(term, '-', 1)) loads.current?.muted.add(style);
    else loads.current?.muted.delete(style);
  });
  defineItemized(machine, 'encoding', ({ term }) => {
    if (!ENCODINGS.includes(term)) throw domainError('encoding', term, 'save the file as UTF-8');
  });
  machine.database.defineRelation('prolog_load_context', 2, (): Solution[] => {
    const { current, currentPath } = loads;
    const solutions = current ? [['module', current.module.name]] : [];
    if (currentPath === undefined) return solutions;
    return [
      ...solutions,
      ['source', current?.path ?? currentPath],
      ['file', currentPath],
      ['directory', currentPath.replace(/[/\\]?[^/\\]*$/, '')],
    ];
  });
}

/** Loading files, modules, grammars, term expansion and HiLog. */
export function loading(context: Context): void {
  context.service(Loader);
  context.onDeclare = (declaration): void => {
    context.service(Sources).noteDeclaration(declaration, context.service(Loads).current?.source);
  };
  context.library.add(EXPANSION);
  defineConsult(context);
  defineInitialization(context);
  defineLoadSettings(context);
  defineImports(context);
  defineGrammar(context);
  defineApply(context);
}

import { Known, decodeTerm, domainError, isList, permissionError, type Cell, type Term } from '@tabulog/terms';
import type { Module, Solution } from '@tabulog/wam';
import { expectCallable } from '../arguments.js';
import type { Context } from '../context.js';
import { defineDeclaration, defineItemized } from '../database/declarations.js';
import { hasShape, specifications, unexpected } from '../database/specifications.js';
import { saveProgram } from '../image/save.js';
import { defineApply } from './apply.js';
import { EXPANSION } from './expansion.js';
import { isCode, pathOf, readFile, requireFile, requireFiles } from './files.js';
import { defineGrammar } from './grammar.js';
import { Hilog } from './hilog.js';
import { Imports, defineImports } from './imports.js';
import type { Load } from './load.js';
import { Loader } from './loader.js';
import { Loads, type LoadOptions } from './loads.js';

function defineConsult(context: Context): void {
  const { machine, host } = context;
  const { heap, database } = machine;
  const loads = context.service(Loads);

  const load = (argument: Cell, options: Omit<LoadOptions, 'into'>): void => {
    const files = decodeTerm(heap, database.unqualify(argument, database.user));
    const { qualifier } = database;
    const isString = isList(files) && files.length > 0 && files.every(isCode);
    for (const { module, term } of isString
      ? [{ module: qualifier, term: files }]
      : specifications(machine, files, qualifier)) {
      if (hasShape(term, 'library', 1)) context.service(Imports).use(term, module);
      else loads.loadFile(requireFile(host, term, loads.currentPath), { ...options, into: module });
    }
  };
  const variants = {
    consult: {},
    reconsult: {},
    ensure_loaded: { once: true },
    load_dyn: { dynamic: true },
    load_dync: { dynamic: true },
  };
  for (const [name, options] of Object.entries(variants)) {
    defineDeclaration(machine, name, 1, (files) => {
      load(files, options);
    });
  }
  defineDeclaration(machine, '.', 2, (first, rest) => {
    const file = database.unqualify(first, database.user);
    load(heap.compound(Known.Colon, [database.qualifier.atom, heap.list([file], rest)]), {});
  });
}

function defineImages(context: Context): void {
  const { machine, host } = context;
  const fileIn = (argument: Cell): Term =>
    decodeTerm(machine.heap, machine.database.unqualify(argument, machine.database.user));

  defineDeclaration(machine, 'save_image', 1, (argument) => {
    const name = pathOf(fileIn(argument));
    const files = requireFiles(host, name);
    files.replace(files.resolve(name), saveProgram(context));
  });
  defineDeclaration(machine, 'load_image', 1, (argument) => {
    const loads = context.service(Loads);
    const file = requireFile(host, fileIn(argument), loads.currentPath);
    loads.loadImage(readFile(host, file), file);
  });
}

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
}

/** The directives that concern the text being read. */
function defineLoadSettings(context: Context): void {
  const { machine, syntax } = context;
  const loads = context.service(Loads);

  for (const name of ['table_all', 'auto_table']) {
    defineDeclaration(machine, name, 0, () => {
      if (!loads.current) throw permissionError('call', 'directive', name, 'it applies to the text being loaded');
      loads.current.tablesLoops = true;
    });
  }
  defineItemized(machine, 'hilog', ({ term }) => {
    if (typeof term !== 'string') throw unexpected('atom', term);
    syntax.hilog.add(term);
    context.service(Hilog).enable();
  });
  defineItemized(machine, 'style_check', ({ term }) => {
    const style = hasShape(term, '-', 1) || hasShape(term, '+', 1) ? term.args[0] : term;
    if (style === term || (style !== 'singleton' && style !== 'discontiguous')) throw domainError('style_check', term);
    if (hasShape(term, '-', 1)) loads.current?.muted.add(style);
    else loads.current?.muted.delete(style);
  });
  defineItemized(machine, 'encoding', ({ term }) => {
    if (term !== 'utf8') throw domainError('encoding', term, 'only utf8 can be declared');
  });
  machine.database.defineRelation('prolog_load_context', 2, (): Solution[] => {
    const { current, currentPath } = loads;
    const solutions = current ? [['module', current.module.name]] : [];
    if (currentPath === undefined) return solutions;
    return [...solutions, ['file', currentPath], ['directory', currentPath.replace(/[/\\]?[^/\\]*$/, '')]];
  });
}

/** Loading files, modules, grammars, term expansion and HiLog. */
export function loading(context: Context): void {
  context.service(Loader);
  context.library.add(EXPANSION);
  defineConsult(context);
  defineImages(context);
  defineInitialization(context);
  defineLoadSettings(context);
  defineImports(context);
  defineGrammar(context);
  defineApply(context);
}

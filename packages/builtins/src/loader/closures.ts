import { Known, Tag, isCallable, isCompound, payloadOf, readList, tagOf, type Cell } from '@tabulog/terms';
import { Row, type ClauseStore, type Label } from '@tabulog/wam';
import type { Context } from '../context.js';

/** The built-in `apply/N` goes up to this arity. A program's own may have any. */
const MAX_BUILT_IN_ARITY = 9;
const FIRST_ARGUMENT = [[0]];

/** Whether some clause has this key as its first argument, or a variable if there is no key. */
export function hasClausesFor(store: ClauseStore, key: Cell | undefined): boolean {
  const index = store.indexOn(FIRST_ARGUMENT);
  index.update();
  return (key === undefined ? index.firstOpen() : index.first(key)) !== Row.None;
}

/** Whether a functor stands for an ordinary predicate, given `extra` more arguments, and for no HiLog one. */
export function isClosure({ machine, syntax }: Context, name: Cell, extra: number): boolean {
  const { heap, database, symbols, resolution } = machine;
  const bare = database.unqualify(name, database.user);
  const { qualifier } = database;
  if (!isCallable(bare)) return false;
  const functor = resolution.functorOfHead(bare);
  const atom = symbols.nameOf(functor);
  const store = database.user.predicates.get(symbols.functor('apply', extra + 1))?.clauses;
  if (store?.size && hasClausesFor(store, isCompound(bare) ? heap.functorOf(bare) : bare)) return false;
  if (bare === atom && syntax.hilog.has(symbols.atomName(atom))) return false;
  return database.resolve(qualifier, symbols.functorOfAtom(atom, symbols.arityOf(functor) + extra)) !== undefined;
}

/** A qualifier matters only on a closure that takes goals, or that `user` does not reach. */
export function withoutIdleQualifier(context: Context, name: Cell, extra: number): Cell {
  const { database, symbols, resolution } = context.machine;
  const bare = database.unqualify(name, database.user);
  const { qualifier } = database;
  if (!isCallable(bare)) return bare;
  const functor = resolution.functorOfHead(bare);
  const called = symbols.functorOfAtom(symbols.nameOf(functor), symbols.arityOf(functor) + extra);
  const reached = qualifier.find(called);
  const isIdle = reached?.goalArguments.length === 0 && reached === database.user.find(called);
  return !isIdle && isClosure(context, name, extra) ? name : bare;
}

/** `apply/N` for programs that have no clauses for it. */
export function defineApply(context: Context): void {
  const { machine, syntax } = context;
  const { heap, database, symbols, args, metaCall } = machine;
  const call = (extra: number): Label => {
    const name = database.unqualify(args[0], database.user);
    if (tagOf(name) === Tag.Atom && syntax.hilog.has(symbols.atomName(name))) return machine.fail();
    return metaCall.call(name, database.qualifier, extra);
  };
  for (let arity = 3; arity <= MAX_BUILT_IN_ARITY; arity++) {
    database.defineControl('apply', arity, () => call(arity - 1), { goalArguments: [0] });
  }
  // Outside HiLog programs, `apply(Goal, List)` adds the elements of the list to the goal.
  const applyToList = (): Label => {
    const items: Cell[] = [];
    if (readList(heap, args[1], items) !== Known.Nil) return call(1);
    args.set(items.slice(0, args.length - 1), 1);
    return call(items.length);
  };
  database.defineControl('apply', 2, applyToList, { goalArguments: [0] });
  database.defineBuiltin('$closure', 2, (name, extra) => isClosure(context, name, payloadOf(extra)), {
    reentrant: true,
  });
}

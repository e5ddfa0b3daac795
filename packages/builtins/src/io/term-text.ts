import { writeTerm, type WriteOptions } from '@tabulog/syntax';
import {
  Known,
  Tag,
  Variable,
  decodeTerm,
  instantiationError,
  isRef,
  payloadOf,
  readList,
  tagOf,
  type Cell,
  type Heap,
} from '@tabulog/terms';
import type { Context } from '../context.js';
import { booleanOption, choiceOption, naturalOption, readOptions } from './options.js';
import { portrayParts } from './portray.js';

const MAX_PRIORITY = 1200;

export interface Style extends Omit<WriteOptions, 'operators' | 'variableNames'> {
  /** Offer each subterm to `portray/1` first. */
  readonly portray?: boolean;
  /** The text to write for some variables. */
  readonly names?: ReadonlyMap<Cell, string>;
  readonly fullStop?: boolean;
  readonly newline?: boolean;
}

export const WRITE: Style = { numberVars: true };
export const WRITEQ: Style = { numberVars: true, quoted: true };
export const PRINT: Style = { numberVars: true, quoted: true, portray: true };
export const CANONICAL: Style = { quoted: true, ignoreOps: true };

/** The text of a dereferenced term. With `portray` it may run Prolog. */
export function termText(context: Context, term: Cell, style: Style): string {
  const { heap, symbols } = context.machine;
  if (style === WRITE && tagOf(term) === Tag.Atom) return symbols.atomName(term);
  if (style === WRITE && tagOf(term) === Tag.Small) return String(payloadOf(term));

  const names = new Map(style.names);
  if (style.portray) term = portrayParts(context, term, names);
  const variables = new Map<Cell, Variable>();
  const variableNames = new Map<Variable, string>();
  for (const [cell, name] of names) {
    const variable = new Variable();
    variables.set(cell, variable);
    variableNames.set(variable, name);
  }
  const { operators } = context.syntax;
  const text = writeTerm(decodeTerm(heap, term, variables), { ...style, operators, variableNames });
  if (!style.fullStop) return style.newline ? `${text}\n` : text;
  // A full stop would join a symbol character before it.
  const gap = /[\p{L}\p{N}_'")\]}]$/u.test(text.slice(-2)) ? '' : ' ';
  return `${text}${gap}.${style.newline ? '\n' : ' '}`;
}

/** The style that a list of `write_term/2` options asks for. */
export function readStyle(heap: Heap, list: Cell): Style {
  const style: { -readonly [Key in keyof Style]: Style[Key] } = {};
  const names = new Map<Cell, string>();
  readOptions(heap, list, 'write_option', {
    quoted: booleanOption(heap, (value) => (style.quoted = value)),
    ignore_ops: booleanOption(heap, (value) => (style.ignoreOps = value)),
    numbervars: booleanOption(heap, (value) => (style.numberVars = value)),
    portray: booleanOption(heap, (value) => (style.portray = value)),
    fullstop: booleanOption(heap, (value) => (style.fullStop = value)),
    nl: booleanOption(heap, (value) => (style.newline = value)),
    max_depth: naturalOption(heap, Infinity, (depth) => (style.maxDepth = depth)),
    priority: naturalOption(heap, MAX_PRIORITY, (priority) => (style.priority = priority)),
    spacing: choiceOption(heap, ['standard', 'next_argument'], (spacing) => (style.spacing = spacing)),
    variable_names: (bindings) => readNames(heap, bindings, names),
  });
  return { ...style, names };
}

/** A variable with several names takes the first. */
function readNames(heap: Heap, list: Cell, names: Map<Cell, string>): boolean {
  const equals = heap.symbols.functor('=', 2);
  const bindings: Cell[] = [];
  const end = readList(heap, list, bindings);
  if (isRef(end) || bindings.some(isRef)) throw instantiationError();
  for (const binding of bindings) {
    if (!heap.hasFunctor(binding, equals)) return false;
    const name = heap.argument(binding, 0);
    const value = heap.argument(binding, 1);
    if (isRef(name)) throw instantiationError();
    if (tagOf(name) !== Tag.Atom) return false;
    if (isRef(value) && !names.has(value)) names.set(value, heap.symbols.atomName(name));
  }
  return end === Known.Nil;
}

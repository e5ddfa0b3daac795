import { Layout, Tag, isInteger, type Cell, type Symbols } from '@tabulog/terms';
import { addRegisters, type Operand, type Register } from '@tabulog/wam';
import { ExpressionWriter, type Unboxed } from './expressions.js';
import { hasTag, js, payload, tagged, type Js, type Script } from './source.js';

export const COMPARISONS: ReadonlyMap<string, Js> = new Map([
  ['<', '<'],
  ['>', '>'],
  ['=<', '<='],
  ['>=', '>='],
  ['=:=', '==='],
  ['=\\=', '!=='],
]);

/**
 * What is done with the values of some expressions: `is/2` boxes one, a comparison compares two. Either way the
 * outcome is an integer, and `Outcome.Unknown` leaves the work to the built-in.
 */
export interface Calculation {
  readonly terms: readonly Operand[];
  /** The JavaScript operator of a comparison. */
  readonly comparison: Js | undefined;
}

/** Anything else is the cell of a result. */
export const enum Outcome {
  Unknown,
  False,
  True,
}

function compare(comparison: Js, [left, right]: readonly Unboxed[]): Js {
  return js`${left.value} ${comparison} ${right.value}`;
}

function writeAll(writer: ExpressionWriter, terms: readonly Operand[]): Unboxed[] | undefined {
  const values = terms.map((term) => writer.write(term)).filter((value) => value !== undefined);
  return values.length === terms.length ? values : undefined;
}

/**
 * A statement for when the dereferenced registers hold small integers, and the result is one too. It then runs what
 * `use` makes of the condition or of the result's cell, and otherwise does nothing.
 */
export function calculateSmall(
  script: Script,
  { terms, comparison }: Calculation,
  local: (register: Register) => Js,
  use: (result: Js) => Js,
): Js {
  const label = script.name('small');
  const load = (register: Register): Unboxed => ({ value: payload(local(register)), isFloat: 'false' });
  const writer = new ExpressionWriter(script.machine.symbols, 'small', load, js`break ${label};`);
  const values = writeAll(writer, terms);
  if (!values) return '';
  const allSmall = [...addRegisters(terms, new Set())].map((register) => hasTag(local(register), Tag.Small));
  const { value } = values[0];
  const finish = comparison
    ? use(compare(comparison, values))
    : js`if (${value} >= ${Layout.MinSmall} && ${value} <= ${Layout.MaxSmall}) { ${use(tagged(Tag.Small, value))} }`;
  return [js`${label}: if (${allSmall.join(' && ') || 'true'}) {`, ...writer.lines, finish, '}'].join('\n');
}

function unboxInteger(symbols: Symbols, cell: Cell): number {
  const value = isInteger(cell) ? symbols.integerValue(cell) : NaN;
  return typeof value === 'number' ? value : NaN;
}

/** An expression for the double that holds a number exactly, and otherwise NaN. */
function unboxed(script: Script, cell: Js): Js {
  const integer = js`${hasTag(cell, Tag.Small)} ? ${payload(cell)} : ${script.import(unboxInteger)}(symbols, ${cell})`;
  return js`${hasTag(cell, Tag.Float)} ? symbols.floatValue(${cell}) : ${integer}`;
}

/**
 * An expression for the outcome with floats and wider integers allowed. The work is put in a function of its own,
 * which keeps it out of the way of code that only ever sees small integers.
 */
export function calculateMixed(
  script: Script,
  { terms, comparison }: Calculation,
  local: (register: Register) => Js,
): Js {
  const giveUp = js`return ${Outcome.Unknown};`;
  const load = (register: Register): Unboxed => ({
    value: js`number${register}`,
    isFloat: hasTag(js`cell${register}`, Tag.Float),
  });
  const writer = new ExpressionWriter(script.machine.symbols, 'mixed', load, giveUp);
  const values = writeAll(writer, terms);
  if (!values) return js`${Outcome.Unknown}`;
  const registers = [...addRegisters(terms, new Set())];
  const name = script.name('calculate');
  const { value, isFloat } = values[0];
  script.declare(
    [
      js`var ${name} = (${registers.map((register) => js`cell${register}`).join(', ')}) => {`,
      ...registers.flatMap((register) => [
        js`const number${register} = ${unboxed(script, js`cell${register}`)};`,
        js`if (number${register} - number${register} !== 0) ${giveUp}`,
      ]),
      ...writer.lines,
      comparison
        ? js`return ${compare(comparison, values)} ? ${Outcome.True} : ${Outcome.False};`
        : js`return ${isFloat} ? symbols.float(${value}) : symbols.integer(${value});`,
      '};',
    ].join('\n'),
  );
  return js`${name}(${registers.map(local).join(', ')})`;
}

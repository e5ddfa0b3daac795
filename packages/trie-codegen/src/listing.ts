import type { Term } from '@tabulog/terms';
import { Choice, Type } from './instructions.js';

export type Format = (term: Term) => string;

/** One instruction as it is shown, with the addresses that it names. */
export interface Line {
  readonly address: number;
  readonly name: string;
  readonly operands: readonly (string | number)[];
}

const CHOICE_NAMES = { [Choice.Do]: 'do', [Choice.Try]: 'try', [Choice.Retry]: 'retry', [Choice.Trust]: 'trust' };
const TYPE_NAMES = {
  [Type.Constant]: 'constant',
  [Type.Structure]: 'structure',
  [Type.List]: 'list',
  [Type.Variable]: 'variable',
  [Type.Value]: 'value',
  [Type.SubsTerm]: 'subs_term',
  [Type.GroundSubsTerm]: 'subs_term',
  [Type.AtomicSubsTerm]: 'subs_term',
};

export interface Edge {
  readonly address: number;
  readonly choice: Choice;
  readonly type: Type;
  readonly symbol: string;
  /** Absent at a leaf. */
  readonly continuation: number | undefined;
  readonly alternative: number | undefined;
}

export function edgeLine({ address, choice, type, symbol, continuation, alternative }: Edge): Line {
  if (type === Type.Proceed) return { address, name: 'trie_proceed', operands: [] };
  const operands = [...(type === Type.List ? [] : [symbol]), continuation ?? 'proceed'];
  if (choice !== Choice.Do) operands.push(alternative ?? 'fail');
  return { address, name: `trie_${CHOICE_NAMES[choice]}_${TYPE_NAMES[type]}`, operands };
}

/** Lays out lines in columns, with labels numbered from the top in place of addresses. */
export function layOut(lines: readonly Line[]): string {
  const labels = new Map(lines.map(({ address }, index) => [address, `L${String(index + 1)}`]));
  const labelWidth = `L${String(lines.length)}: `.length;
  const nameWidth = lines.reduce((width, { name }) => Math.max(width, name.length + 1), 0);
  const show = (operand: string | number): string =>
    typeof operand === 'string' ? operand : String(labels.get(operand));
  const row = ({ address, name, operands }: Line): string =>
    `${show(address)}:`.padEnd(labelWidth) + name.padEnd(nameWidth) + operands.map(show).join(', ');
  return lines.map((line) => `${row(line).trimEnd()}\n`).join('');
}

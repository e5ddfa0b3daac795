import { UsageError } from '../flags.js';

export const DELIMITERS = { tab: '\t', semicolon: ';', comma: ',', pipe: '|' };

/** The hints of one group exclude each other. */
const HINTS = {
  format: ['comma', 'semicolon', 'tab', 'pipe', 'jsonl'],
  header: ['header', 'no-header'],
  numbers: ['text', 'decimal-comma'],
} as const;

type Hints = { readonly [Group in keyof typeof HINTS]: (typeof HINTS)[Group][number] | undefined };

/** One `--facts NAME(COLUMN,...):HINT...=FILE`. What no hint settles is worked out from the file. */
export interface FactSource extends Hints {
  readonly name: string;
  readonly file: string;
  /** The names of the columns or keys that are to be the arguments, if not all of them are. */
  readonly columns: readonly string[] | undefined;
}

export function readFactSource(argument: string): FactSource {
  const match = /^([^=:(]+)(?:\((.*?)\))?((?::[^=:]*)*)=(.+)$/s.exec(argument);
  if (!match) throw new UsageError(`--facts needs NAME=FILE, as in edge=edges.csv, not ${argument}`);
  const [, name, columnText, hintText, file] = match;
  const refuse = (reason: string): UsageError => new UsageError(`--facts ${argument}: ${reason}`);
  if (name.includes('/')) throw refuse('give the name alone; the arity is the number of columns');

  const given = hintText.split(':').slice(1);
  const known: readonly string[] = Object.values(HINTS).flat();
  const unknown = given.find((hint) => !known.includes(hint));
  if (unknown !== undefined) throw refuse(`unknown hint '${unknown}'; the hints are ${known.join(', ')}`);
  const pick = <Hint extends string>(group: readonly Hint[]): Hint | undefined => {
    const chosen = group.filter((hint) => given.includes(hint));
    if (chosen.length > 1) throw refuse(`${chosen.join(' and ')} exclude each other`);
    return chosen.at(0);
  };
  const columns = (columnText as string | undefined)?.split(',').map((column) => column.trim());
  const header = pick(HINTS.header);
  if (columns?.includes('')) throw refuse('the name of a column is missing');
  if (columns && header === 'no-header') throw refuse('columns can be named only if there is a header');
  return { name, file, columns, header, format: pick(HINTS.format), numbers: pick(HINTS.numbers) };
}

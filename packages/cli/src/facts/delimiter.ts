import { PIECE_LENGTH, type FactFile } from './file.js';
import { DELIMITERS } from './source.js';

type DelimiterName = keyof typeof DELIMITERS;

/** What a delimiter makes of the start of a file. */
interface Trial {
  readonly name: DelimiterName;
  /** The share of the rows that it splits. */
  readonly coverage: number;
  /** Whether it splits every row into the same number of fields. */
  readonly fits: boolean;
}

const SAMPLE_LENGTH = PIECE_LENGTH / 8;

/** The delimiter that a hint or the extension names, or else the one that splits the first rows evenly. */
export function chooseDelimiter(file: FactFile): string {
  const { format, file: path } = file.source;
  if (format && format !== 'jsonl') return DELIMITERS[format];
  const sample = file.text.slice(0, file.endOfPiece(SAMPLE_LENGTH));
  // What is quoted says nothing about the delimiter, and the sample may end inside quotes.
  const bare = sample.replace(/(?<=^|[\t;,|]) *"(?:[^"]|"")*(?:"|(?![^]))/gm, '_');
  const trials = (Object.keys(DELIMITERS) as DelimiterName[]).map((name) => tryDelimiter(bare, name));
  const fitting = trials.filter(({ fits }) => fits).map(({ name }) => name);
  if (fitting[0] === 'semicolon' && fitting[1] === 'comma' && /(?<!\d),|,(?!\d)/.test(bare)) {
    const hints = `${file.withHint('comma')} or ${file.withHint('semicolon')}`;
    throw file.error(1, `both commas and semicolons could separate the fields; say which with ${hints}`);
  }
  const usual = /\.(tsv|tab)$/i.test(path) ? 'tab' : 'comma';
  // Where none fits, the likeliest one is taken, so that the error names the row that is out of line.
  const likeliest = trials.filter(({ coverage }) => coverage >= 0.5).sort((a, b) => b.coverage - a.coverage);
  return DELIMITERS[fitting.at(0) ?? likeliest.at(0)?.name ?? usual];
}

function tryDelimiter(bare: string, name: DelimiterName): Trial {
  const rows = bare.split('\n').map((line) => line.split(DELIMITERS[name]));
  const widths = rows.filter((fields) => /[^\s;,|]/.test(fields.join(''))).map(({ length }) => length);
  const coverage = widths.filter((width) => width > 1).length / widths.length;
  return { name, coverage, fits: coverage === 1 && widths.every((width) => width === widths[0]) };
}

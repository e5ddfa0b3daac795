import type { FactFile } from './file.js';
import type { TextRecord } from './records.js';

/** How the names of columns usually end. */
const COLUMN_NAME = new RegExp(
  `(?:^|[\\s_-])(?:${[
    'id|name|key|value|type|kind|label|title|description|date|code|status|category|version',
    'from|to|source|src|target|dst|dest|destination|origin|start|end|node|parent|child|caller|callee',
    'subject|predicate|relation|object|user|group|role|member|resource|permission|action|owner',
    'person|employee|manager|city|country|package|dependency|weight|cost|distance',
  ].join('|')})s?[_ ]?\\d?$`,
  'i',
);

/** What stands in a column of numbers where there is none. */
const PLACEHOLDER = /^(?:n\/?a|nan|null|none|-?inf(?:inity)?|[-?]|#.+)$/i;

const looksNumeric = (field: string): boolean => /^[-+]?\p{Nd}[\p{Nd}.,]*(?:e[-+]?\d+)?$/iu.test(field);

/** Where the facts are among a file's records. */
export interface Layout {
  /** The record that sets the number of fields: the header, or else the first fact. */
  readonly model: TextRecord;
  /** How many records come before the first fact. */
  readonly skipped: number;
  /** For each argument, the index of its field. */
  readonly columns: readonly number[];
}

/** Works out the layout from a file's first records. A guess that drops a row is never silent. */
export function chooseLayout(file: FactFile, records: readonly TextRecord[]): Layout {
  if (file.source.columns) return layoutByNames(file, records, file.source.columns);
  const [model] = records;
  for (const record of records) checkWidth(file, record, model);
  const { header } = file.source;
  const hasHeader = header ? header === 'header' : guessHeader(file, records);
  const columns = model.fields.map((_, at) => at);
  const isUnused = (at: number): boolean => records.every(({ fields }) => fields[at] === '');
  if (!header && !hasHeader && records.length > 1) {
    const [title, ...others] = model.fields;
    if (isUnused(others.length)) {
      file.warn(model.line, `the rows end in a delimiter, so each fact ends in an argument ''`);
    } else if (others.length > 0 && !others.some(Boolean) && records[1].fields.every(Boolean)) {
      file.warn(model.line, `"${title}" may be a title, but is loaded as a fact`);
    }
  }
  // A column that has neither a name nor values is left by a delimiter at the end of each line.
  while (hasHeader && isUnused(columns.length - 1)) columns.pop();
  return { model, skipped: hasHeader ? 1 : 0, columns };
}

export function checkWidth(file: FactFile, { line, fields }: TextRecord, model: TextRecord): void {
  const width = model.fields.length;
  if (fields.length === width) return;
  const count = `${String(fields.length)} field${fields.length === 1 ? '' : 's'}`;
  let advice = 'every row needs all its fields, even empty ones';
  if (fields.length > width) advice = 'a field that holds the delimiter needs quotes';
  if (width === 1) advice = 'remove any title or comment above the table';
  throw file.error(line, `this row has ${count}, but line ${String(model.line)} has ${String(width)}; ${advice}`);
}

/** The header is the first row that has all the names, so that a title above it does no harm. */
function layoutByNames(file: FactFile, records: readonly TextRecord[], names: readonly string[]): Layout {
  const found = ({ fields }: TextRecord): number => names.filter((name) => fields.includes(name)).length;
  const model = records.reduce((best, record) => (found(record) > found(best) ? record : best));
  const columns = names.map((name) => {
    const at = model.fields.indexOf(name);
    if (at < 0) throw file.error(model.line, `no column is named "${name}"; this row has ${model.fields.join(', ')}`);
    if (model.fields.includes(name, at + 1)) throw file.error(model.line, `two columns are named "${name}"`);
    return at;
  });
  return { model, skipped: records.indexOf(model) + 1, columns };
}

function guessHeader(file: FactFile, [first, ...rest]: readonly TextRecord[]): boolean {
  const names = first.fields.filter(Boolean);
  if (names.some(looksNumeric)) return false;
  const below = first.fields.map((_, at) => rest.map(({ fields }) => fields[at]).filter(Boolean));
  if (first.fields.some((name, at) => below[at].includes(name))) return false;

  const usualNames = names.filter((name) => COLUMN_NAME.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, '_'))).length;
  const headsNumbers = (name: string, at: number): boolean =>
    name !== '' && !PLACEHOLDER.test(name) && below[at].filter(looksNumeric).length > below[at].length / 2;
  const isValue = (name: string): boolean => below.some((values) => values.includes(name));
  const isHeader = usualNames === names.length || (first.fields.some(headsNumbers) && !names.some(isValue));
  if (isHeader || usualNames > 0) {
    const advice = `${file.withHint('header')} or ${file.withHint('no-header')} settles it`;
    const verdict = isHeader ? 'is taken for a header and skipped' : 'may be a header, but is loaded as a fact';
    file.warn(first.line, `this row ${verdict}; ${advice}`);
  }
  return isHeader;
}

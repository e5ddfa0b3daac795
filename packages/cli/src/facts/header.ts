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

const looksNumeric = (field: string): boolean => /^[-+]?\d[\d.,]*(?:e[-+]?\d+)?$/i.test(field);

/** Whether the first of a file's first records names the columns. A guess that it does is never silent. */
export function hasHeader(file: FactFile, [first, ...rest]: readonly TextRecord[]): boolean {
  if (file.source.header) return file.source.header === 'header';
  const names = first.fields;
  const recurs = rest.some(({ fields }) => fields.some((field, at) => field !== '' && field === names[at]));
  if (names.some(looksNumeric)) return false;

  const headsNumbers = (name: string, at: number): boolean => {
    const below = rest.map(({ fields }) => fields[at]).filter(Boolean);
    return name !== '' && below.filter(looksNumeric).length > below.length / 2;
  };
  const usualNames = names.filter((name) => COLUMN_NAME.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, '_'))).length;
  const isHeader = names.some(headsNumbers) || (usualNames === names.filter(Boolean).length && !recurs);
  if (isHeader || (usualNames > 0 && !recurs)) {
    const advice = `${file.withHint('header')} or ${file.withHint('no-header')} settles it`;
    const verdict = isHeader ? 'is taken for a header and skipped' : 'may be a header, but is loaded as a fact';
    file.warn(first.line, `this row ${verdict}; ${advice}`);
  }
  return isHeader;
}

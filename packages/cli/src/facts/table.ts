import type { Term } from 'tabulog';
import { chooseDelimiter } from './delimiter.js';
import type { Batches, FactFile } from './file.js';
import { hasHeader } from './header.js';
import { decimalCommaFieldToTerm, fieldToTerm } from './numbers.js';
import { readRecords, type TextRecord } from './records.js';

/** The line by which spreadsheets are told the delimiter. */
const SEPARATOR_LINE = /^"?sep=([^"\n])"?\n/i;
/** A number with its thousands grouped, a currency sign or a percent sign. */
const AMOUNT = /^[-+\u2212(]?(?:\p{Sc} ?[\d.,]+|[\d.,]+ ?[%\p{Sc}]|\d{1,3}(?:[,.'\u2019\s]\d{3})+(?:[.,]\d+)?)\)?$/u;

/** The rows of CSV or TSV. */
export function* readTable(file: FactFile): Batches {
  const declared = SEPARATOR_LINE.exec(file.text);
  file.offset = declared?.[0].length ?? 0;
  let columns: Columns | undefined;
  for (const records of readRecords(file, declared?.[1] ?? chooseDelimiter(file), declared ? 2 : 1)) {
    if (records.length === 0) continue;
    if (!columns) {
      columns = new Columns(file, records[0]);
      for (const record of records) columns.checkWidth(record);
      if (hasHeader(file, records)) records.shift();
    }
    yield records.map(columns.toRow);
  }
  columns?.warnOfText();
}

/** Turns the fields of each record into terms, and keeps track of what each column holds. */
class Columns {
  private readonly convert: (field: string) => Term;
  private readonly numberCounts: number[];
  private rowCount = 0;
  /** For each column, the first record in which it holds text. */
  private readonly firstText: (TextRecord | undefined)[] = [];

  constructor(
    private readonly file: FactFile,
    private readonly first: TextRecord,
  ) {
    const { numbers } = file.source;
    this.convert = numbers === 'text' ? String : numbers === 'decimal-comma' ? decimalCommaFieldToTerm : fieldToTerm;
    this.numberCounts = first.fields.map(() => 0);
    file.arity = first.fields.length;
  }

  checkWidth({ line, fields }: TextRecord): void {
    const { first, file } = this;
    if (fields.length === first.fields.length) return;
    const count = `${String(fields.length)} field${fields.length === 1 ? '' : 's'}`;
    const expected = `line ${String(first.line)} has ${String(first.fields.length)}`;
    const advice =
      first.fields.length === 1
        ? 'remove any title or comment above the table'
        : fields.length > first.fields.length
          ? 'a field that holds the delimiter needs quotes'
          : 'every row needs all its fields, even empty ones';
    throw file.error(line, `this row has ${count}, but ${expected}; ${advice}`);
  }

  readonly toRow = (record: TextRecord): Term[] => {
    this.checkWidth(record);
    this.rowCount++;
    return record.fields.map((field, at) => {
      const term = this.convert(field);
      if (typeof term !== 'string') this.numberCounts[at]++;
      else if (field !== '') this.firstText[at] ??= record;
      return term;
    });
  };

  /** Text among numbers, or numbers in a local spelling, would make comparisons and joins go quietly wrong. */
  warnOfText(): void {
    const { file } = this;
    if (file.source.numbers === 'text') return;
    this.firstText.forEach((record, at) => {
      const field = record?.fields[at] ?? '';
      const hasDecimalComma = typeof decimalCommaFieldToTerm(field) !== 'string';
      const isAmount = AMOUNT.test(field);
      if (!record || !(hasDecimalComma || isAmount || this.numberCounts[at] >= this.rowCount / 2)) return;
      const hints = [
        ...(hasDecimalComma ? [`${file.withHint('decimal-comma')} reads its comma as a decimal point`] : []),
        `${file.withHint('text')} loads every field as an atom`,
      ];
      const place = `"${field}" in column ${String(at + 1)}`;
      file.warn(record.line, `${place} is loaded as an atom, not as a number; ${hints.join(', and ')}`);
    });
  }
}

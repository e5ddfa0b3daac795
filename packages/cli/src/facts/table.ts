import type { Term } from 'tabulog';
import { chooseDelimiter } from './delimiter.js';
import type { Batches, FactFile } from './file.js';
import { checkWidth, chooseLayout, type Layout } from './layout.js';
import { decimalCommaFieldToTerm, fieldToTerm } from './numbers.js';
import { readRecords, type TextRecord } from './records.js';

/** The line by which spreadsheets are told the delimiter. */
const SEPARATOR_LINE = /^"?sep=([^"\n])"?\n/i;
/** A number with its thousands grouped, a currency sign or a percent sign. */
const AMOUNT =
  /^[-+\u2212(]?(?:\p{Sc} ?[\d.,]+|[\d.,]+ ?[%\p{Sc}]|\d{1,3}(?:[,'\u2019\s]\d{3})+(?:[.,]\d+)?|\d+\.\d{3},\d+)\)?$/u;
const TOTAL = /^(?:grand )?totals?:?$/i;

/** The rows of CSV or TSV. */
export function* readTable(file: FactFile): Batches {
  const declared = SEPARATOR_LINE.exec(file.text);
  file.offset = declared?.[0].length ?? 0;
  let rows: Rows | undefined;
  for (const records of readRecords(file, declared?.[1] ?? chooseDelimiter(file), declared ? 2 : 1)) {
    if (records.length === 0) continue;
    if (!rows) {
      const layout = chooseLayout(file, records);
      records.splice(0, layout.skipped);
      file.arity = layout.columns.length;
      rows = new Rows(file, layout);
    }
    yield records.map(rows.convert);
  }
  rows?.warn();
}

/** Turns records into rows of terms, and keeps track of what each column holds. */
class Rows {
  private readonly toTerm: (field: string) => Term;
  private count = 0;
  private last: TextRecord | undefined = undefined;
  /** These two are by field. */
  private readonly numberCounts: number[];
  private readonly firstText: (TextRecord | undefined)[] = [];

  constructor(
    private readonly file: FactFile,
    private readonly layout: Layout,
  ) {
    const { numbers } = file.source;
    this.toTerm = numbers === 'text' ? String : numbers === 'decimal-comma' ? decimalCommaFieldToTerm : fieldToTerm;
    this.numberCounts = layout.model.fields.map(() => 0);
  }

  readonly convert = (record: TextRecord): Term[] => {
    const { file, layout } = this;
    const { fields } = record;
    checkWidth(file, record, layout.model);
    if (!file.source.columns && layout.columns.length < fields.length) this.checkUnnamed(record);
    this.count++;
    this.last = record;
    return layout.columns.map((at) => {
      const term = this.toTerm(fields[at]);
      if (typeof term !== 'string') this.numberCounts[at]++;
      else if (term !== '') this.firstText[at] ??= record;
      return term;
    });
  };

  /** Tells of what would make sums, comparisons and joins go quietly wrong. */
  warn(): void {
    const { file, last } = this;
    if (last && TOTAL.test(last.fields[0])) file.warn(last.line, 'this row may be a total, but is loaded as a fact');
    if (file.source.numbers === 'text') return;
    this.firstText.forEach((record, at) => {
      if (!record) return;
      const field = record.fields[at];
      const hasDecimalComma = typeof decimalCommaFieldToTerm(field) !== 'string';
      if (!hasDecimalComma && !AMOUNT.test(field) && this.numberCounts[at] < this.count / 2) return;
      const place = `"${field}" in column ${String(at + 1)}`;
      const comma = hasDecimalComma ? `${file.withHint('decimal-comma')} reads its comma as a decimal point, and ` : '';
      const advice = `${comma}${file.withHint('text')} loads every field as an atom`;
      file.warn(record.line, `${place} is loaded as an atom, not as a number; ${advice}`);
    });
  }

  private checkUnnamed({ line, fields }: TextRecord): void {
    const stray = fields.slice(this.layout.columns.length).find(Boolean);
    if (stray) throw this.file.error(line, `"${stray}" is in a column that the header does not name`);
  }
}

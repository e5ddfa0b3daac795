import { CsvError, parse, type Options } from 'csv-parse/sync';
import { PIECE_LENGTH, type FactFile } from './file.js';

/** A row of CSV or TSV that is not blank, with the space around its fields removed. */
export interface TextRecord {
  readonly line: number;
  readonly fields: string[];
}

/** The records from the file's offset on, which is on the given line, a piece of the file at a time. */
export function* readRecords(file: FactFile, delimiter: string, line: number): Generator<TextRecord[]> {
  let length = PIECE_LENGTH;
  while (file.offset < file.text.length) {
    const end = file.endOfPiece(length);
    const piece = file.text.slice(file.offset, end);
    let rows: string[][];
    try {
      rows = splitRows(piece, delimiter);
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      if (error.code !== 'CSV_QUOTE_NOT_CLOSED' || end === file.text.length) throw explain(file, error, line, piece);
      // The piece ends inside a quoted field.
      length *= 2;
      continue;
    }
    const records: TextRecord[] = [];
    const mayHoldLineBreaks = piece.includes('"');
    for (const fields of rows) {
      if (fields.some(Boolean)) records.push({ line, fields });
      line++;
      if (mayHoldLineBreaks) for (const field of fields) line += countLineBreaks(field);
    }
    file.offset = end;
    length = PIECE_LENGTH;
    yield records;
  }
}

/** Every row of a text, blank ones included. @throws {CsvError} */
function splitRows(text: string, delimiter: string): string[][] {
  // Without quotes there is nothing to parse, and splitting is several times as fast.
  if (!text.includes('"')) {
    const lines = (text.endsWith('\n') ? text.slice(0, -1) : text).split('\n');
    const rows = lines.map((line) => line.split(delimiter));
    return /[^\S\n]/.test(text) ? rows.map((fields) => fields.map((field) => field.trim())) : rows;
  }
  const options: Options = { delimiter, record_delimiter: '\n', trim: true, relax_column_count: true };
  try {
    return parse(text, options);
  } catch (error) {
    // A quote inside a field, as in 5" disk, can only mean itself.
    if (!(error instanceof CsvError && error.code === 'INVALID_OPENING_QUOTE')) throw error;
    return parse(text, { ...options, relax_quotes: true });
  }
}

function countLineBreaks(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

function explain(file: FactFile, error: CsvError, firstLine: number, piece: string): Error {
  // The parser counts the bytes of the fields that it has finished, so the faulty one starts there.
  const finished = Buffer.from(piece).toString('utf8', 0, error.bytes as number);
  const problem = error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'is never closed' : 'has text after its closing quote';
  return file.error(
    firstLine + countLineBreaks(finished),
    `a quoted field ${problem}; inside quotes, write a quote as ""`,
  );
}

import { floatTerm, integerTerm } from '@tabulog/terms';
import { Compound, type Term } from 'tabulog';
import { PIECE_LENGTH, type Batches, type FactFile } from './file.js';

type Json = string | number | boolean | null | Json[] | JsonObject;
interface JsonObject {
  readonly [key: string]: Json;
}

/** `JSON.parse` would round a long integer and forget that 1.0 is a float, so such numbers pass through it as text. */
const MAY_LOSE_DETAIL = /\d(?:\d{15}|\.0+\b|[eE][-+]?\d|\.\d{15})/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const SPELLING = '\0spelling';

const isObject = (value: Json): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(SPELLING in value);

/** The rows of JSON Lines. Each line is an array of arguments, an object with an argument for each key, or one value. */
export function* readJsonLines(file: FactFile): Batches {
  const { numbers, header, columns } = file.source;
  if (numbers === 'decimal-comma') throw file.error(1, 'the hint decimal-comma does not apply to JSON');
  refuseDocument(file);
  let keys = columns;
  let firstLine = 0;
  const unseen = new Set(columns);
  for (const values of readValues(file)) {
    const rows: Term[][] = [];
    for (const [line, value] of values) {
      firstLine ||= line;
      let fields: Json[];
      if (isObject(value)) {
        const present = Object.keys(value);
        if (line === firstLine) keys ??= present;
        const stranger = columns ? undefined : present.find((key) => !keys?.includes(key));
        if (stranger !== undefined && keys) {
          const example = `--facts '${file.source.name}(${[...keys, stranger].join()})=...'`;
          throw file.error(line, `the key "${stranger}" is new; name the keys to load, as in ${example}`);
        }
        if (unseen.size > 0) for (const key of present) unseen.delete(key);
        fields = keys?.map((key) => (Object.hasOwn(value, key) ? value[key] : null)) ?? [];
      } else {
        if (columns) throw file.error(line, 'keys are named, but this line is not an object');
        fields = Array.isArray(value) ? value : [value];
      }
      if (fields.length !== (file.arity ??= fields.length) || isObject(value) !== (keys !== undefined)) {
        const shape = keys ? 'an object' : `a row of length ${String(file.arity)}`;
        throw file.error(line, `this line differs in shape from line ${String(firstLine)}, which is ${shape}`);
      }
      if (header === 'header' && line === firstLine && !keys) continue;
      rows.push(fields.map((field) => jsonToTerm(field, numbers === 'text')));
    }
    yield rows;
  }
  const [missing] = unseen;
  if (firstLine > 0 && unseen.size > 0) throw file.error(firstLine, `no line has the key "${missing}"`);
}

/** An array of all the rows would otherwise be a puzzling error or, if it is on one line, a single fact. */
function refuseDocument(file: FactFile): void {
  const text = file.text.trim();
  const isOnOneLine = /^\[\s*[[{]/.test(text) && !text.includes('\n') && /\.json$/i.test(file.source.file);
  if (isOnOneLine || /^\[(?:\s*\n|\s*[[{].*,\s*\n)/.test(text.slice(0, PIECE_LENGTH))) {
    throw file.error(1, "this is one JSON array, not a value on each line; jq -c '.[]' converts it");
  }
}

function* readValues(file: FactFile): Generator<[line: number, value: Json][]> {
  let line = 1;
  while (file.offset < file.text.length) {
    const end = file.endOfPiece(PIECE_LENGTH);
    const values: [number, Json][] = [];
    for (const text of file.text.slice(file.offset, end).split('\n')) {
      const trimmed = text.trim();
      if (trimmed !== '') values.push([line, parseLine(file, trimmed, line)]);
      line++;
    }
    // The empty text after the piece's last line break is the start of the next piece.
    line--;
    file.offset = end;
    yield values;
  }
}

function parseLine(file: FactFile, text: string, line: number): Json {
  let value: Json;
  try {
    value = JSON.parse(text) as Json;
  } catch (error) {
    throw file.error(line, `each line must be one whole JSON value (${(error as Error).message})`);
  }
  if (file.source.numbers !== 'text' && !MAY_LOSE_DETAIL.test(text)) return value;
  const protect = (token: string): string => {
    if (token.startsWith('"')) return token;
    if (/[.eE]/.test(token) && !Number.isFinite(Number(token))) throw file.error(line, `${token} is too large a float`);
    return JSON.stringify({ [SPELLING]: token });
  };
  return JSON.parse(text.replace(STRING_OR_NUMBER, protect)) as Json;
}

/** A nested array is a list, and a nested object a list of `Key-Value` pairs. */
function jsonToTerm(root: Json, keepsSpelling: boolean): Term {
  if (typeof root === 'string' || typeof root === 'number') return root;
  const result: Term[] = [];
  const waiting: [Json, Term[], number][] = [[root, result, 0]];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [value, parent, at] = next;
    if (Array.isArray(value)) {
      const items = (parent[at] = value.map((): Term => 0));
      value.forEach((item, index) => waiting.push([item, items, index]));
    } else if (isObject(value)) {
      parent[at] = Object.entries(value).map(([key, item]) => {
        const pair: Term[] = [key];
        waiting.push([item, pair, 1]);
        return new Compound('-', pair);
      });
    } else if (typeof value === 'object' && value !== null) {
      const spelling = value[SPELLING] as string;
      parent[at] = keepsSpelling ? spelling : numberSpelled(spelling);
    } else {
      parent[at] = typeof value === 'number' ? value : String(value);
    }
  }
  return result[0];
}

function numberSpelled(spelling: string): Term {
  return /[.eE]/.test(spelling) ? floatTerm(Number(spelling)) : integerTerm(BigInt(spelling));
}

import {
  Tag,
  instantiationError,
  isInteger,
  isRef,
  payloadOf,
  representationError,
  smallInteger,
  tagOf,
  unify,
  type Cell,
} from '@tabulog/terms';
import { mismatch } from '../arguments.js';
import type { Context } from '../context.js';
import { requireRoom, spell } from '../text/conversion.js';
import { ISO, defineStreamPair } from './definer.js';
import { evaluateNumber } from './evaluate.js';
import { END_OF_FILE } from './input-stream.js';
import type { StreamTraits } from './stream.js';
import { CURRENT, Streams } from './streams.js';
import { characterOfAtom, characterOfCode } from './text.js';

const MAX_BYTE = 255;

/** One of the three ways to see a stream's contents: as characters, as codes or as bytes. */
interface Unit {
  readonly type: StreamTraits['type'];
  /** The cell for a code that was read, or for the end of the stream. */
  cellOf(code: number): Cell;
  /** The character that a cell stands for. `expected` is the type that an error names. */
  characterOf(cell: Cell, expected: string): string;
  readonly inputType: string;
  readonly outputType: string;
}

function units({ machine: { heap, symbols } }: Context): Record<string, Unit> {
  return {
    char: {
      type: 'text',
      inputType: 'in_character',
      outputType: 'character',
      cellOf: (code) => symbols.atom(code === END_OF_FILE ? 'end_of_file' : String.fromCodePoint(code)),
      characterOf(cell, expected): string {
        const character = characterOfAtom(heap, cell);
        if (character === undefined) throw mismatch(heap, expected, cell);
        return character;
      },
    },
    code: {
      type: 'text',
      inputType: 'in_character_code',
      outputType: 'character_code',
      cellOf: smallInteger,
      characterOf(cell, expected): string {
        const character = characterOfCode(cell);
        if (character !== undefined) return character;
        throw isInteger(cell) ? representationError(expected) : mismatch(heap, 'integer', cell);
      },
    },
    byte: {
      type: 'binary',
      inputType: 'in_byte',
      outputType: 'byte',
      cellOf: smallInteger,
      characterOf(cell, expected): string {
        const byte = payloadOf(cell);
        if (tagOf(cell) !== Tag.Small || byte < 0 || byte > MAX_BYTE) throw mismatch(heap, expected, cell);
        return String.fromCharCode(byte);
      },
    },
  };
}

/** Input and output by the character, the byte and the line. */
export function defineCharacterIo(context: Context): void {
  const { machine } = context;
  const { database, heap, symbols } = machine;
  const streams = context.service(Streams);

  for (const [name, unit] of Object.entries(units(context))) {
    for (const action of ['get', 'peek'] as const) {
      const take = (stream: Cell, item: Cell): boolean => {
        if (stream !== CURRENT && isRef(stream)) throw instantiationError();
        if (!isRef(item) && item !== unit.cellOf(END_OF_FILE)) unit.characterOf(item, unit.inputType);
        return unify(heap, item, unit.cellOf(streams.findReadable(stream, unit.type)[action]()));
      };
      defineStreamPair(database, `${action}_${name}`, 1, take, ISO);
    }
    const put = (stream: Cell, item: Cell): boolean => {
      if (stream !== CURRENT && isRef(stream)) throw instantiationError();
      const character = unit.characterOf(item, unit.outputType);
      streams.findOutput(stream, unit.type).write(character);
      return true;
    };
    defineStreamPair(database, `put_${name}`, 1, put, ISO);
  }

  const newline = (stream: Cell): boolean => {
    streams.findOutput(stream, 'text').write('\n');
    return true;
  };
  defineStreamPair(database, 'nl', 0, newline, ISO);

  defineStreamPair(database, 'tab', 1, (stream, expression) => {
    const output = streams.findOutput(stream, 'text');
    const value = evaluateNumber(context, expression);
    if (!isInteger(value)) throw mismatch(heap, 'integer', value);
    const count = Math.max(0, Number(symbols.integerValue(value)));
    requireRoom(machine.budget, count);
    output.write(' '.repeat(count));
    return true;
  });

  database.defineBuiltin('read_line_to_codes', 2, (stream, codes) => {
    const line = streams.findReadable(stream, 'text').readLine();
    return unify(heap, codes, line === undefined ? symbols.atom('end_of_file') : spell(heap, line, 'codes'));
  });
  database.defineBuiltin('read_line_to_string', 2, (stream, text) =>
    unify(heap, text, symbols.atom(streams.findReadable(stream, 'text').readLine() ?? 'end_of_file')),
  );
}

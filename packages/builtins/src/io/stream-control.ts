import {
  Compound,
  Known,
  PrologError,
  Tag,
  Variable,
  compound,
  decodeTerm,
  domainError,
  encodeTerm,
  instantiationError,
  isRef,
  payloadOf,
  permissionError,
  tagOf,
  unifiable,
  unify,
  type Cell,
  type Term,
} from '@tabulog/terms';
import type { Solution } from '@tabulog/wam';
import type { Context } from '../context.js';
import { ISO, defineStreamPair } from './definer.js';
import { END_OF_FILE, InputStream } from './input-stream.js';
import { atomOption, booleanOption, readOptions } from './options.js';
import { POSITION_FUNCTOR, type Stream } from './stream.js';
import { Streams } from './streams.js';

const UNARY_PROPERTIES = [
  'file_name',
  'mode',
  'alias',
  'position',
  'end_of_stream',
  'eof_action',
  'reposition',
  'type',
];

/** Choosing, closing and inspecting streams. */
export function defineStreamControl(context: Context): void {
  const { database, heap, symbols } = context.machine;
  const streams = context.service(Streams);
  const action = (name: string, arity: number, act: (first: Cell, second: Cell) => unknown): void => {
    const builtin = (first: Cell, second: Cell): boolean => {
      act(first, second);
      return true;
    };
    database.defineBuiltin(name, arity, builtin, ISO);
  };

  const isCurrent = (cell: Cell, current: Stream): boolean => {
    if (isRef(cell)) return unify(heap, cell, encodeTerm(heap, current.term));
    return expectOpen(cell) === current;
  };
  const expectOpen = (cell: Cell): Stream => {
    const stream = streams.lookUp(cell);
    if (!stream) throw domainError('stream', decodeTerm(heap, cell));
    return stream;
  };
  database.defineBuiltin('current_input', 1, (stream) => isCurrent(stream, streams.input), ISO);
  database.defineBuiltin('current_output', 1, (stream) => isCurrent(stream, streams.output), ISO);
  action('set_input', 1, (stream) => (streams.input = streams.findInput(stream)));
  action('set_output', 1, (stream) => (streams.output = streams.findOutput(stream)));

  const close = (stream: Cell, optionList: Cell): void => {
    if (isRef(stream)) throw instantiationError();
    const options = { force: false };
    readOptions(heap, optionList, 'close_option', { force: booleanOption(heap, (force) => (options.force = force)) });
    const found = streams.find(stream);
    try {
      streams.close(found);
    } catch (error) {
      if (!options.force || !(error instanceof PrologError)) throw error;
    }
  };
  action('close', 1, (stream) => {
    close(stream, Known.Nil);
  });
  action('close', 2, close);

  const flush = (stream: Cell): boolean => {
    streams.findOutput(stream).flush();
    return true;
  };
  defineStreamPair(database, 'flush_output', 0, flush, ISO);

  const isAtEnd = (stream: Cell): boolean => {
    const input = streams.findInput(stream);
    return input.isPastEnd || input.peek() === END_OF_FILE;
  };
  defineStreamPair(database, 'at_end_of_stream', 0, isAtEnd, ISO);

  action('set_stream_position', 2, (stream, position) => {
    if (isRef(position)) throw instantiationError();
    const found = streams.find(stream);
    const offset = heap.hasFunctor(position, symbols.functor(POSITION_FUNCTOR, 1)) ? heap.argument(position, 0) : 0;
    const unknown = (): PrologError => domainError('stream_position', decodeTerm(heap, position));
    if (tagOf(offset) !== Tag.Small) throw unknown();
    if (!(found instanceof InputStream && found.traits.reposition)) {
      throw permissionError('reposition', 'stream', decodeTerm(heap, stream), 'open it with reposition(true)');
    }
    if (!found.seek(payloadOf(offset))) throw unknown();
  });

  database.defineBuiltin('is_stream', 1, (stream) => streams.lookUp(stream) !== undefined);
  database.defineBuiltin('set_stream', 2, (stream, property) => {
    const found = streams.find(stream);
    readOptions(heap, heap.list([property]), 'stream_property', {
      alias: atomOption(heap, (alias) => streams.aliases.set(alias, found).has(alias)),
    });
    return true;
  });
  database.defineBuiltin('line_count', 2, (stream, line) =>
    unify(heap, line, symbols.integer(streams.find(stream).line)),
  );
  database.defineBuiltin('line_position', 2, (stream, column) =>
    unify(heap, column, symbols.integer(streams.find(stream).column)),
  );

  const streamProperty = (stream: Cell, property: Cell): Solution[] => {
    const candidates = isRef(stream) ? [...streams.open.values()] : [expectOpen(stream)];
    const pattern = decodeTerm(heap, property);
    if (!isProperty(pattern)) throw domainError('stream_property', pattern);
    return candidates.flatMap((candidate) =>
      propertiesOf(streams, candidate)
        .filter((term) => unifiable(heap, property, encodeTerm(heap, term)))
        .map((term) => [isRef(stream) ? candidate.term : undefined, term]),
    );
  };
  database.defineRelation('stream_property', 2, streamProperty, ISO);
}

function isProperty(term: Term): boolean {
  if (term instanceof Compound) return term.args.length === 1 && UNARY_PROPERTIES.includes(term.name);
  return term instanceof Variable || term === 'input' || term === 'output';
}

function propertiesOf(streams: Streams, stream: Stream): Term[] {
  const { fileName, mode, type, eofAction = 'reset', reposition = false } = stream.traits;
  const properties: Term[] = fileName === undefined ? [] : [compound('file_name', fileName)];
  properties.push(compound('mode', mode), mode === 'read' ? 'input' : 'output');
  for (const [alias, owner] of streams.aliases) if (owner === stream) properties.push(compound('alias', alias));
  properties.push(compound('position', compound(POSITION_FUNCTOR, stream.position)));
  if (stream instanceof InputStream) properties.push(compound('end_of_stream', stream.endOfStream));
  properties.push(
    compound('eof_action', eofAction),
    compound('reposition', String(reposition)),
    compound('type', type),
  );
  return properties;
}

import { encodeTerm, unify, type Cell } from '@tabulog/terms';
import type { Context } from '../context.js';
import { InputStream } from './input-stream.js';
import { expectFileName, openFile } from './open.js';
import type { OutputStream } from './output-stream.js';
import type { Mode, Stream } from './stream.js';
import { Streams } from './streams.js';

/** A file that `see/1`, `tell/1` or `append/1` opened. */
interface Redirection {
  readonly name: string;
  /** The stream that was current before, and will be again. */
  readonly previous: Stream;
}

/** Edinburgh input and output, where a file's name stands for its stream. */
export function defineEdinburgh(context: Context): void {
  const { database, heap, symbols } = context.machine;
  const streams = context.service(Streams);
  const redirections = new WeakMap<Stream, Redirection>();
  const currentFor = (mode: Mode): Stream => (mode === 'read' ? streams.input : streams.output);
  const userFor = (mode: Mode): Stream => (mode === 'read' ? streams.userInput : streams.userOutput);
  const select = (stream: Stream): boolean => {
    if (stream instanceof InputStream) streams.input = stream;
    else streams.output = stream as OutputStream;
    return true;
  };

  const streamFor = (cell: Cell, mode: Mode): Stream => {
    if (streams.lookUp(cell) || streams.isStreamTerm(cell)) {
      return mode === 'read' ? streams.findInput(cell) : streams.findOutput(cell);
    }
    const name = expectFileName(heap, cell);
    if (name === 'user') return userFor(mode);
    for (const stream of streams.open.values()) {
      if (redirections.get(stream)?.name === name && stream instanceof InputStream === (mode === 'read')) return stream;
    }
    const stream = openFile(context, name, mode);
    redirections.set(stream, { name, previous: currentFor(mode) });
    return stream;
  };
  const finish = (mode: Mode): boolean => {
    const stream = currentFor(mode);
    const previous = redirections.get(stream)?.previous;
    if (previous && streams.open.has(previous.id)) select(previous);
    else select(userFor(mode));
    streams.close(stream);
    return true;
  };
  const isCurrent = (cell: Cell, mode: Mode): boolean => {
    const stream = currentFor(mode);
    return unify(heap, cell, stream === userFor(mode) ? symbols.atom('user') : encodeTerm(heap, stream.term));
  };

  database.defineBuiltin('see', 1, (source) => select(streamFor(source, 'read')));
  database.defineBuiltin('tell', 1, (sink) => select(streamFor(sink, 'write')));
  database.defineBuiltin('append', 1, (sink) => select(streamFor(sink, 'append')));
  database.defineBuiltin('seen', 0, () => finish('read'));
  database.defineBuiltin('told', 0, () => finish('write'));
  database.defineBuiltin('seeing', 1, (source) => isCurrent(source, 'read'));
  database.defineBuiltin('telling', 1, (sink) => isCurrent(sink, 'write'));
}

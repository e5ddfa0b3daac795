import {
  Tag,
  decodeTerm,
  domainError,
  existenceError,
  instantiationError,
  isRef,
  payloadOf,
  permissionError,
  tagOf,
  type Cell,
  type Heap,
  type MemoryBudget,
  type PrologError,
} from '@tabulog/terms';
import type { Context } from '../context.js';
import { InputStream } from './input-stream.js';
import { OutputStream } from './output-stream.js';
import { MemorySink } from './sinks.js';
import { STREAM_FUNCTOR, type Stream, type StreamTraits } from './stream.js';

/** Stands in for the stream argument of a predicate that has none, and so uses the current stream. */
export const CURRENT: Cell = 0;

const STANDARD_STREAMS = 3;

/** The open streams of one engine. */
export class Streams {
  readonly userInput: InputStream;
  readonly userOutput: OutputStream;
  readonly userError: OutputStream;
  /** The current input. */
  input: InputStream;
  /** The current output. */
  output: OutputStream;
  /** By id. Ids are never used again, so a closed stream stays closed. */
  readonly open = new Map<number, Stream>();
  readonly aliases = new Map<string, Stream>();

  private readonly heap: Heap;
  private readonly budget: MemoryBudget;
  private readonly functor: Cell;
  /** The atom that names the user's input or output, whichever is wanted. */
  private readonly user: Cell;
  private nextId = 0;

  constructor({ machine, host }: Context) {
    this.heap = machine.heap;
    this.budget = machine.budget;
    this.functor = machine.symbols.functor(STREAM_FUNCTOR, 1);
    this.user = machine.database.user.atom;
    const keyboard = { text: '', more: host.input };
    this.userInput = this.input = new InputStream(keyboard, { mode: 'read', type: 'text', eofAction: 'reset' });
    this.userOutput = this.output = new OutputStream({ write: host.output });
    this.userError = new OutputStream({ write: host.errorOutput });
    this.add(this.userInput, ['user_input']);
    this.add(this.userOutput, ['user_output']);
    this.add(this.userError, ['user_error']);
  }

  add(stream: Stream, aliases: readonly string[] = []): void {
    stream.id = this.nextId++;
    this.open.set(stream.id, stream);
    for (const alias of aliases) this.aliases.set(alias, stream);
  }

  /** The standard streams stay open. */
  close(stream: Stream): void {
    if (stream.id < STANDARD_STREAMS || !this.open.delete(stream.id)) return;
    for (const [alias, owner] of this.aliases) if (owner === stream) this.aliases.delete(alias);
    if (this.input === stream) this.input = this.userInput;
    if (this.output === stream) this.output = this.userOutput;
    stream.close();
  }

  /** Hands what open files have buffered to the host. One that fails does not hold back the others. */
  flushAll(): void {
    const failures: unknown[] = [];
    for (const stream of this.open.values()) {
      try {
        if (stream instanceof OutputStream) stream.flush();
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
  }

  /** Sends the current output to memory until `end` is called. */
  beginCapture(): { readonly stream: OutputStream; readonly sink: MemorySink; end(): void } {
    const previous = this.output;
    const sink = new MemorySink(this.budget);
    const stream = (this.output = new OutputStream(sink));
    this.add(stream);
    const end = (): void => {
      this.close(stream);
      this.output = this.open.has(previous.id) ? previous : this.userOutput;
    };
    return { stream, sink, end };
  }

  /** Whether a cell has the form of a stream term. The stream may be closed. */
  isStreamTerm(cell: Cell): boolean {
    return this.heap.hasFunctor(cell, this.functor) && tagOf(this.heap.argument(cell, 0)) === Tag.Small;
  }

  /** The open stream that a stream term or an alias names, if any. */
  lookUp(cell: Cell): Stream | undefined {
    if (tagOf(cell) === Tag.Atom) return this.aliases.get(this.heap.symbols.atomName(cell));
    return this.isStreamTerm(cell) ? this.open.get(payloadOf(this.heap.argument(cell, 0))) : undefined;
  }

  find(cell: Cell): Stream {
    const stream = this.lookUp(cell);
    if (stream) return stream;
    if (isRef(cell)) throw instantiationError();
    const culprit = decodeTerm(this.heap, cell);
    const isWellFormed = tagOf(cell) === Tag.Atom || this.isStreamTerm(cell);
    throw isWellFormed ? existenceError('stream', culprit) : domainError('stream_or_alias', culprit);
  }

  findOutput(cell: Cell, type?: StreamTraits['type']): OutputStream {
    const stream = cell === CURRENT ? this.output : cell === this.user ? this.userOutput : this.find(cell);
    if (!(stream instanceof OutputStream)) throw this.refusal('output', 'stream', stream, cell);
    if (type && stream.traits.type !== type) throw this.refusal('output', `${stream.traits.type}_stream`, stream, cell);
    return stream;
  }

  findInput(cell: Cell): InputStream {
    const stream = cell === CURRENT ? this.input : cell === this.user ? this.userInput : this.find(cell);
    if (!(stream instanceof InputStream)) throw this.refusal('input', 'stream', stream, cell);
    return stream;
  }

  /** An input stream that is about to be read, after its `eof_action` if it is past its end. */
  findReadable(cell: Cell, type: StreamTraits['type']): InputStream {
    const stream = this.findInput(cell);
    const { traits } = stream;
    if (traits.type !== type) throw this.refusal('input', `${traits.type}_stream`, stream, cell);
    if (!stream.isPastEnd) return stream;
    if (traits.eofAction === 'error') throw this.refusal('input', 'past_end_of_stream', stream, cell);
    if (traits.eofAction === 'reset') stream.reset();
    return stream;
  }

  private refusal(action: string, kind: string, stream: Stream, cell: Cell): PrologError {
    return permissionError(action, kind, cell === CURRENT ? stream.term : decodeTerm(this.heap, cell));
  }
}

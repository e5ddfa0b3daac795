import { compound, type Term } from '@tabulog/terms';

export const STREAM_FUNCTOR = '$stream';
export const POSITION_FUNCTOR = '$stream_position';

export type Mode = 'read' | 'write' | 'append';
export type EofAction = 'error' | 'eof_code' | 'reset';

/** What `open/4` settles about a stream. */
export interface StreamTraits {
  readonly mode: Mode;
  readonly type: 'text' | 'binary';
  /** Absolute. */
  readonly fileName?: string;
  readonly eofAction?: EofAction;
  readonly reposition?: boolean;
}

export abstract class Stream {
  /** Given when the stream is added to the table. */
  id = -1;

  constructor(readonly traits: StreamTraits) {}

  get term(): Term {
    return compound(STREAM_FUNCTOR, this.id);
  }

  /** How much has been read or written: bytes for a binary stream, UTF-16 units for text. */
  abstract get position(): number;

  /** Counted from 1. */
  abstract readonly line: number;
  /** Counted from 0. */
  abstract readonly column: number;

  abstract close(): void;
}

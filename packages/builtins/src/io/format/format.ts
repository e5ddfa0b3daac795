import { Known, type Cell } from '@tabulog/terms';
import type { Context } from '../../context.js';
import { receiverOf } from '../capture.js';
import { CURRENT, Streams } from '../streams.js';
import { expectText } from '../text.js';
import { Columns } from './columns.js';
import { Formatter } from './formatter.js';

export function defineFormat(context: Context): void {
  const { database, heap } = context.machine;
  const streams = context.service(Streams);

  /** A format with a fault writes nothing at all. */
  const formatted = (format: Cell, items: Cell, column: number): string => {
    const columns = new Columns(column);
    new Formatter(context, columns, items).run(expectText(heap, format));
    return columns.text;
  };
  const format = (sink: Cell, text: Cell, items: Cell): boolean => {
    const receiver = receiverOf(heap, sink);
    if (receiver) return receiver(formatted(text, items, 0));
    const output = streams.findOutput(sink, 'text');
    output.write(formatted(text, items, output.column));
    return true;
  };

  // The directives ~p and ~@ run Prolog.
  const options = { reentrant: true };
  database.defineBuiltin('format', 1, (text) => format(CURRENT, text, Known.Nil), options);
  database.defineBuiltin('format', 2, (text, items) => format(CURRENT, text, items), options);
  database.defineBuiltin('format', 3, format, options);
}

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

  const format = (sink: Cell, text: Cell, items: Cell): boolean => {
    const run = (columns: Columns): boolean => new Formatter(context, columns, items).run(expectText(heap, text));
    const receiver = receiverOf(heap, sink);
    if (receiver) {
      const columns = new Columns(0);
      return run(columns) && receiver(columns.text);
    }
    const output = streams.findOutput(sink, 'text');
    const columns = new Columns(output.column);
    try {
      return run(columns);
    } finally {
      output.write(columns.text);
    }
  };

  // The directives ~p and ~@ run Prolog.
  const options = { reentrant: true };
  database.defineBuiltin('format', 1, (text) => format(CURRENT, text, Known.Nil), options);
  database.defineBuiltin('format', 2, (text, items) => format(CURRENT, text, items), options);
  database.defineBuiltin('format', 3, format, options);
}

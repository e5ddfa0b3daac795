import { formatClause } from '@tabulog/syntax';
import { decodeTerm, type Cell } from '@tabulog/terms';
import type { BuiltinOptions } from '@tabulog/wam';
import type { Context } from '../context.js';
import { ISO, defineStreamPair } from './definer.js';
import { Streams } from './streams.js';
import { CANONICAL, PRINT, WRITE, WRITEQ, readStyle, termText } from './term-text.js';

export function defineWrite(context: Context): void {
  const { database, heap } = context.machine;
  const streams = context.service(Streams);
  const writer = (
    name: string,
    arity: 1 | 2,
    textOf: (term: Cell, options: Cell) => string,
    options?: BuiltinOptions,
  ): void => {
    const write = (stream: Cell, term: Cell, optionList: Cell): boolean => {
      streams.findOutput(stream, 'text').write(textOf(term, optionList));
      return true;
    };
    defineStreamPair(database, name, arity, write, options);
  };

  writer('write', 1, (term) => termText(context, term, WRITE), ISO);
  writer('writeq', 1, (term) => termText(context, term, WRITEQ), ISO);
  writer('write_canonical', 1, (term) => termText(context, term, CANONICAL), ISO);
  writer('write_term', 2, (term, list) => termText(context, term, readStyle(heap, list)), { ...ISO, reentrant: true });
  writer('writeln', 1, (term) => `${termText(context, term, WRITE)}\n`);
  writer('print', 1, (term) => termText(context, term, PRINT), { reentrant: true });
  writer('portray_clause', 1, (term) => formatClause(decodeTerm(heap, term), context.syntax));
}

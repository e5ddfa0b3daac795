import { decodeTerm } from '@tabulog/terms';
import { expectInteger } from '../arguments.js';
import type { Context } from '../context.js';
import { describeError, showTerm } from '../messages/describe-error.js';
import { Halt } from './halt.js';
import { definePrologFlags } from './prolog-flags.js';
import { defineStatistics } from './statistics.js';

const PRINT_MESSAGE = String.raw`
print_message(Kind, _) :- ( Kind == silent ; nonvar(Kind), Kind = debug(_) ), !.
print_message(Kind, Message) :-
  (   nonvar(Message), Message = format(Format, Arguments)
  ->  format(atom(Text), Format, Arguments)
  ;   '$message_text'(Message, Text)
  ),
  '$print_message'(Kind, Text).
`;

function defineMessages(context: Context): void {
  const { machine, host, library } = context;
  const { database, heap, symbols } = machine;
  library.add({ name: 'messages', exports: 'print_message/2', text: PRINT_MESSAGE });
  database.defineRelation('$message_text', 2, (cell) => {
    const message = decodeTerm(heap, cell);
    const isError = heap.hasFunctor(cell, symbols.functor('error', 2));
    return [[undefined, isError ? describeError(context, message) : showTerm(context, message)]];
  });
  database.defineBuiltin('$print_message', 2, (kindCell, text) => {
    const kind = decodeTerm(heap, kindCell);
    host.errorOutput(`${kind === 'error' || kind === 'warning' ? `${kind}:` : '%'} ${symbols.atomName(text)}\n`);
    return true;
  });
}

/** Flags, statistics, messages and `halt`. */
export function system(context: Context): void {
  const { machine } = context;
  const { database, heap } = machine;
  definePrologFlags(context);
  defineStatistics(context);
  defineMessages(context);

  const halt = (status: number): never => {
    throw new Halt(status);
  };
  database.defineBuiltin('halt', 0, () => halt(0), { locked: true });
  database.defineBuiltin('halt', 1, (status) => halt(expectInteger(heap, status)), { locked: true });

  database.defineControl('garbage_collect', 0, () => {
    if (machine.collectionLocks === 0) machine.collector.collect(0, true);
    return machine.proceed();
  });
}

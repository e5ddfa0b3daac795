import { Halt } from 'tabulog';
import { printAnswers } from '../batch.js';
import type { Command } from '../command.js';
import type { Session } from '../session.js';
import { STANDARD_INPUT } from '../setup.js';
import { QueryBuffer } from './query-buffer.js';
import { Terminal } from './terminal.js';

/** Reads queries from standard input and answers them, until its end or `halt`. */
export async function runTopLevel(session: Session, command: Command, isInteractive: boolean): Promise<void> {
  const attempt = (query: string, answer: () => void): void => {
    session.watch.restart();
    try {
      if (asksForReload(session, query)) reload(session, command);
      else answer();
    } catch (error) {
      if (error instanceof Halt) throw error;
      session.report(error);
    }
  };
  if (isInteractive) return new Terminal(session, command).run(attempt);

  const buffer = new QueryBuffer();
  for (;;) {
    session.watch.restart(Infinity);
    const line = session.input.line();
    // A script that was written for a terminal asks for more answers, but here they have all been printed.
    if (buffer.isEmpty && line?.trim() === ';') continue;
    for (const query of line === undefined ? buffer.finish() : buffer.add(line)) {
      attempt(query, () => printAnswers(session, query, command));
    }
    if (line === undefined) return;
  }
}

function asksForReload({ engine }: Session, query: string): boolean {
  return /^\s*make\s*\.?\s*$/.test(query) && !engine.query('current_predicate(make/0)').first();
}

function reload(session: Session, { files }: Command): void {
  for (const file of files) if (file !== STANDARD_INPUT) session.consult(file);
  session.output.line('true');
}

import { writeFileSync } from 'node:fs';
import { DependencyGraph, tablesToDot, type Engine } from 'tabulog';
import { UsageError } from './flags.js';
import { FileError } from './messages.js';
import type { Session } from './session.js';

/** One `--graphviz WHAT=FILE`. */
export interface Drawing {
  readonly subject: 'tables' | 'dependencies';
  readonly file: string;
}

const STANDARD_OUTPUT = '-';

export function readDrawing(argument: string): Drawing {
  const match = /^(tables|dependencies)=(.+)$/s.exec(argument);
  if (!match) throw new UsageError(`--graphviz needs tables=FILE or dependencies=FILE, not ${argument}`);
  return { subject: match[1] as Drawing['subject'], file: match[2] };
}

/** Starts to record what the drawings need, and gives the function that writes them. */
export function prepareDrawings({ engine, output }: Session, drawings: readonly Drawing[]): () => void {
  const drawers = drawings.map(({ subject }) =>
    subject === 'tables' ? (): string => tablesToDot(engine.inspectTables()) : recordDependencies(engine),
  );
  return () => {
    drawings.forEach(({ file }, at) => {
      const dot = drawers[at]();
      if (file === STANDARD_OUTPUT) output.line(dot.trimEnd());
      else write(file, dot);
    });
  };
}

function recordDependencies(engine: Engine): () => string {
  const graph = new DependencyGraph();
  const { onTrace } = engine;
  engine.onTrace = (event): void => {
    graph.record(event);
    onTrace?.(event);
  };
  return () => graph.toDot();
}

function write(file: string, text: string): void {
  try {
    writeFileSync(file, text);
  } catch (error) {
    throw new FileError(file, `cannot write the drawing (${(error as Error).message})`);
  }
}

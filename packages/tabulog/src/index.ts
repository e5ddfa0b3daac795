/** Tabled Prolog with every part filled in. */
import { createEngine as assemble, type Engine, type HostOptions, type Parts } from '@tabulog/engine';
import { chooseParts, type PartOptions } from './parts.js';

export * from '@tabulog/engine';
export type { SchedulerName, TablesName } from './parts.js';

export interface EngineOptions extends PartOptions, HostOptions {}

/** A new engine. By default it has SLG with local scheduling, local tries, compiled tries and the JIT. */
export function createEngine(options: EngineOptions = {}): Engine {
  const merged: HostOptions & Parts & { scheduling?: unknown } = Object.assign({}, options, chooseParts(options));
  delete merged.scheduling;
  return assemble(merged);
}

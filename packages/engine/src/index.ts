/** The host API over whichever scheduler, table design and code generator it is given. It imports none of them. */
export { Halt, formatDiagnostic, type Diagnostic, type FileSystem } from '@tabulog/builtins';
export { PrologSyntaxError } from '@tabulog/syntax';
export type { TraceEvent, TraceKind } from '@tabulog/tabling';
export { Compound, Float, PrologError, Variable, compound, type SourcePosition, type Term } from '@tabulog/terms';
export type { TableEdge, TableGraph, TableNode } from '@tabulog/tries';
export type { Answer, Bindings } from './answer.js';
export { createEngine, type Engine, type Statistics } from './engine.js';
export { LoadError, QueryError, ResourceError } from './errors.js';
export type {
  ConsultOptions,
  Extension,
  HostOptions,
  InspectOptions,
  Limits,
  LoadOptions,
  Parts,
  QueryOptions,
} from './options.js';
export type { Answers, AsyncAnswers, Query } from './query.js';

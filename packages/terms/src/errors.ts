import { Compound, Variable, compound, type Term } from './term.js';

/** A place in program text. Lines and columns count from 1. */
export interface SourcePosition {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A Prolog exception on its way through JavaScript. */
export class PrologError extends Error {
  override name = 'PrologError';

  constructor(
    /** The ball, as `catch/3` sees it. */
    readonly term: Term,
    message = 'Prolog exception',
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** `error(Formal, context(_, Advice))`. The machine fills in the predicate that raised it. */
export function isoError(formal: Term, advice?: string): PrologError {
  const context = compound('context', new Variable(), advice ?? new Variable());
  const kind = formal instanceof Compound ? formal.name : formal;
  const summary = typeof kind === 'string' ? kind : 'error';
  return withoutStack(compound('error', formal, context), advice ? `${summary}: ${advice}` : summary);
}

/** Capturing a JavaScript stack costs more than all the rest of a `catch/3`, and says nothing about the program. */
function withoutStack(term: Term, message: string): PrologError {
  const limit: unknown = Reflect.get(Error, 'stackTraceLimit');
  Reflect.set(Error, 'stackTraceLimit', 0);
  const error = new PrologError(term, message);
  Reflect.set(Error, 'stackTraceLimit', limit);
  return error;
}

export function instantiationError(advice?: string): PrologError {
  return isoError('instantiation_error', advice);
}

export function typeError(type: string, culprit: Term, advice?: string): PrologError {
  return isoError(compound('type_error', type, culprit), advice);
}

export function domainError(domain: string, culprit: Term, advice?: string): PrologError {
  return isoError(compound('domain_error', domain, culprit), advice);
}

export function existenceError(kind: string, culprit: Term, advice?: string): PrologError {
  return isoError(compound('existence_error', kind, culprit), advice);
}

export function permissionError(action: string, kind: string, culprit: Term, advice?: string): PrologError {
  return isoError(compound('permission_error', action, kind, culprit), advice);
}

export function representationError(limit: string, advice?: string): PrologError {
  return isoError(compound('representation_error', limit), advice);
}

export function evaluationError(fault: string): PrologError {
  return isoError(compound('evaluation_error', fault));
}

export function resourceError(resource: Term, advice?: string): PrologError {
  return isoError(compound('resource_error', resource), advice);
}

/** What has run out, if the ball is a resource error. */
export function resourceOf(ball: Term): Term | undefined {
  const formal = ball instanceof Compound && ball.name === 'error' ? ball.args[0] : undefined;
  return formal instanceof Compound && formal.name === 'resource_error' ? formal.args[0] : undefined;
}

/** The predicate indicator `Name/Arity`. */
export function indicator(name: string, arity: number): Compound {
  return compound('/', name, arity);
}

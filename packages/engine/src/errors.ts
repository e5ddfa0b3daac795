import { Halt, describeError, formatDiagnostic, type Context, type Diagnostic } from '@tabulog/builtins';
import { PrologSyntaxError } from '@tabulog/syntax';
import { Compound, PrologError, compound, type SourcePosition, type Term } from '@tabulog/terms';
import { UncatchableError } from '@tabulog/wam';

/** An exception that no `catch/3` took. If host code threw it, that error is the `cause`. */
export class QueryError extends PrologError {
  override name = 'QueryError';

  constructor(
    term: Term,
    message: string,
    /** Where the query that raised it starts. */
    readonly position: SourcePosition | undefined,
    options?: ErrorOptions,
  ) {
    super(term, message, options);
  }
}

/** A limit was reached. */
export class ResourceError extends QueryError {
  override name = 'ResourceError';

  /** `time`, `inferences`, `memory`, or whatever else `resource_error/1` names. */
  get resource(): Term {
    return resourceOf(this.term) as Term;
  }
}

/** A program had errors. The rest of it has been loaded. The term and the position are those of the first. */
export class LoadError extends PrologError {
  override name = 'LoadError';
  readonly position: SourcePosition;

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    const [{ term, message, position }] = diagnostics;
    super(term ?? compound('load_error', message), diagnostics.map(formatDiagnostic).join('\n'));
    this.position = position;
  }
}

/** Carries the reason of an `AbortSignal` past every `catch/3`. */
export class Abort extends UncatchableError {
  constructor(reason: unknown) {
    super(compound('unwind', 'abort'), 'aborted', { cause: reason });
  }
}

function resourceOf(ball: Term): Term | undefined {
  const formal = ball instanceof Compound && ball.name === 'error' ? ball.args[0] : undefined;
  return formal instanceof Compound && formal.name === 'resource_error' ? formal.args[0] : undefined;
}

/** What the host is to see of something that the machine threw. */
export function errorForHost(context: Context, error: unknown, position?: SourcePosition): unknown {
  if (error instanceof Abort) return error.cause;
  if (!(error instanceof PrologError)) return error;
  if (error instanceof Halt || error instanceof PrologSyntaxError || error instanceof LoadError) return error;
  const Kind = resourceOf(error.term) === undefined ? QueryError : ResourceError;
  const options = error.cause === undefined ? undefined : { cause: error.cause };
  return new Kind(error.term, describeError(context, error.term), position, options);
}

import { PrologSyntaxError, QueryError, ResourceError, formatDiagnostic } from 'tabulog';
import { UsageError } from './flags.js';

/** A fault in a file, with as much of its place as is known. */
export class FileError extends Error {
  constructor(
    readonly place: string,
    message: string,
  ) {
    super(message);
  }
}

/** What the user is told of anything thrown. It never holds a JavaScript stack. */
export function describeFailure(error: unknown): string {
  if (error instanceof UsageError) return `error: ${error.message}\nRun 'tabulog --help' for the options.`;
  if (error instanceof FileError) return `${error.place}: error: ${error.message}`;
  if (error instanceof PrologSyntaxError) {
    const { reason, position, sourceLine } = error;
    return formatDiagnostic({ severity: 'error', message: `syntax error: ${reason}`, position, sourceLine });
  }
  const advice = error instanceof ResourceError && error.resource === 'memory' ? '; --memory sets the limit' : '';
  const message = error instanceof Error ? error.message : String(error);
  const position = error instanceof QueryError ? error.position : undefined;
  if (position) return formatDiagnostic({ severity: 'error', message: message + advice, position });
  return `error: ${message}${advice}`;
}

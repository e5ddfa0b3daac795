import type { Context } from '../context.js';
import { formatDiagnostic, type Diagnostic } from '../messages/diagnostic.js';
import { requireFile } from './files.js';
import { Loads } from './loads.js';

export interface ConsultOptions {
  /** The name in messages. Consulting a text under the same name again replaces what it defined. */
  readonly file?: string | undefined;
}

/**
 * Loads programs into `user`. A problem in the text becomes a diagnostic, and loading goes on. What is thrown is a
 * file that cannot be read, a lack of memory for the clauses, and any `UncatchableError`.
 */
export class Loader {
  onDiagnostic: (diagnostic: Diagnostic) => void;
  /** Told every few thousand clauses, and at the end of each text. Both numbers count UTF-16 units. */
  onProgress: ((offset: number, total: number, file: string) => void) | undefined = undefined;
  private readonly loads: Loads;

  constructor(private readonly context: Context) {
    this.onDiagnostic = (diagnostic): void => {
      context.host.errorOutput(`${formatDiagnostic(diagnostic)}\n`);
    };
    this.loads = context.service(Loads);
    this.loads.listener = this;
  }

  /** Without a file name, the clauses are added to those already there. */
  consultText(text: string, { file }: ConsultOptions = {}): void {
    const { host, machine } = this.context;
    const path = file === undefined ? undefined : (host.files?.resolve(file) ?? file);
    this.loads.loadText({ text, name: file ?? 'user', path }, { into: machine.database.user });
  }

  /** The extension may be left out if it is `.pl`, `.P` or `.prolog`. */
  consultFile(path: string): void {
    const { host, machine } = this.context;
    this.loads.loadFile(requireFile(host, path), { into: machine.database.user });
  }
}

/** The ISO built-ins and the libraries, in groups that can be left out, and the loader. */
import { arithmetic } from './arithmetic/index.js';
import type { BuiltinGroup } from './context.js';
import { control } from './control/index.js';
import { database } from './database/index.js';
import { io } from './io/index.js';
import { libraries } from './libraries/index.js';
import { loading } from './loader/index.js';
import { system } from './system/index.js';
import { termInspection } from './terms/index.js';
import { text } from './text/index.js';

export { Context, type BuiltinGroup } from './context.js';
export type { FileSystem, Host } from './host.js';
export { extraLibraries } from './libraries/extras.js';
export { formatDiagnostic, type Diagnostic } from './messages/diagnostic.js';
export { Halt } from './system/halt.js';
export { arithmetic, control, database, io, libraries, loading, system, termInspection, text };

/** Every group but `extraLibraries`. */
export function standardGroups(): BuiltinGroup[] {
  return [arithmetic, termInspection, text, control, database, io, system, loading, libraries];
}

/** @internal */
export { Definitions } from './database/definitions.js';
/** @internal */
export { decodeText } from './decode-text.js';
/** @internal */
export { Streams } from './io/index.js';
/** @internal */
export { Hilog } from './loader/hilog.js';
/** @internal */
export { Loader } from './loader/loader.js';
/** @internal */
export { describeError } from './messages/describe-error.js';

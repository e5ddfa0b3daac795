/**
 * Prolog text to plain terms and back: the syntax of ISO/IEC 13211-1, with Unicode, unbounded integers and the HiLog
 * terms of XSB. Nothing here needs an engine, and no term is too deep or too long for the JavaScript stack.
 */
export { Operators, type Operator, type OperatorType } from './operators.js';
export { parseNumber } from './read/numbers.js';
export type { ReadOptions } from './read/options.js';
export { Reader, parseTerm, type ReadClause } from './read/reader.js';
export { PrologSyntaxError } from './read/syntax-error.js';
export { formatClause } from './write/clause.js';
export { writeTerm, type WriteOptions } from './write/writer.js';

/** The table space: the interface through which tabling stores calls and answers, and its designs. */
export { localTries } from './local-tries.js';
export type { Entry, Splicer, Table, TableDesign, TableKind, TableSpace } from './table-space.js';

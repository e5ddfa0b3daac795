/**
 * Terms in their two forms: plain JavaScript values at the host boundary, and tagged cells on a heap inside the
 * engine. With the symbol tables, unification, the standard order, copying and the ISO error terms.
 */
export {
  Known,
  Layout,
  Tag,
  isCallable,
  isCompound,
  isInteger,
  isNumber,
  isPointer,
  isRef,
  makeCell,
  payloadOf,
  smallInteger,
  tagOf,
  type Cell,
} from './cell.js';
export { decodeTerm, encodeTerm } from './convert.js';
export { copyInPlace, copyTerm, loadImage, saveImage } from './copy.js';
export {
  PrologError,
  domainError,
  evaluationError,
  existenceError,
  indicator,
  instantiationError,
  isoError,
  permissionError,
  representationError,
  resourceError,
  resourceOf,
  typeError,
  type SourcePosition,
} from './errors.js';
export { Heap } from './heap.js';
export { Arena, MEGABYTE, MemoryBudget, type ArenaOptions } from './memory.js';
export { compareTerms } from './order.js';
export type { KeepSymbols, Symbols } from './symbols.js';
export { Compound, Float, Variable, compound, floatTerm, integerTerm, isList, listTerm, type Term } from './term.js';
export { unifiable, unify } from './unify.js';
export { LONG_WALK, isAcyclic, isGround, listEnd, readList, requireAcyclic, variablesOf } from './walk.js';

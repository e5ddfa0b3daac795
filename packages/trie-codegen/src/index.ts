/**
 * Tries as code, after section 5 of Ramakrishnan, Rao, Sagonas, Swift and Warren, "Efficient Access Mechanisms for
 * Tabled Logic Programs". Each edge is an instruction, so backtracking builds a shared prefix only once.
 *
 * - register stack: the terms that are still to be matched, next on top
 * - variable array: the variables of the tuple being matched, by number
 * - program: the instructions of one completed table
 */
export { compiledTries, type CompiledTriesOptions, type TrieCompiler } from './compiled-tries.js';
export { disassembleTable } from './disassemble.js';
export { TrieFacts } from './trie-facts.js';

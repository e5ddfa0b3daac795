/** What needs Node.js. `createEngine({ files: nodeFiles() })` grants an engine access to files. */
export { nodeFiles } from '@tabulog/builtins/node';

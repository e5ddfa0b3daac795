/** `createEngine({ extensions: [extraLibraries] })` adds the libraries that the default build leaves out. */
export { extraLibraries } from '@tabulog/builtins';

/** The `tabulog` command, for a launcher or a test to run. */
export { main } from './main.js';
export type { Stdio } from './stdio.js';

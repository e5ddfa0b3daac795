/** Milliseconds since the process began. `performance` would do, but Node takes a while to set it up. */
export function now(): number {
  return process.uptime() * 1000;
}

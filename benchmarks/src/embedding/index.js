// What it costs to embed Tabulog. Usage: npm run bench:embedding [-- GROUP...]. Exits with 1 if a target is missed.
import { bundles } from './bundles.js';
import { calls, growth, runaways, startUp } from './processes.js';

const GROUPS = { bundles, 'start-up': startUp, calls, growth, runaways };

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(GROUPS);
const unknown = names.find((name) => !Object.hasOwn(GROUPS, name));
if (unknown !== undefined) {
  console.error(`unknown group '${unknown}'; the groups are ${Object.keys(GROUPS).join(', ')}`);
  process.exit(2);
}

for (const name of names) {
  for await (const { what, value, unit, atMost } of GROUPS[name]()) {
    const isMissed = value > atMost;
    const verdict = atMost === undefined ? '' : `${isMissed ? 'MISSES' : 'meets'} the target of ${atMost}`;
    console.log(`${what.padEnd(62)} ${value.toFixed(1).padStart(8)} ${unit.padEnd(8)} ${verdict}`.trimEnd());
    if (isMissed) process.exitCode = 1;
  }
}

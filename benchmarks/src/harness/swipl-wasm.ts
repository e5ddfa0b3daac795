/** Usage: swipl-wasm.js -g GOAL FILE. Gives swipl-wasm the command line that the other systems have. */
import { readFileSync } from 'node:fs';
import SWIPL from 'swipl-wasm';

const [, goal, file] = process.argv.slice(2);
const { FS, prolog } = await SWIPL({ arguments: ['-q', '-O', '--table-space=2g', '--stack-limit=1g'] });
FS.writeFile('/workload.pl', readFileSync(file));
prolog.query("consult('/workload.pl')").once();
prolog.query(`\\+ \\+ (${goal})`).once();

// Runs every case on SWI-Prolog and on each build of Tabulog, and fails unless they differ exactly where
// docs/differences.md says. Arguments name topics. `--record` stores the outcomes of the cases that are in order.
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { TOPICS, arithmeticGrid, readCases, writeCases } from './cases.js';
import { BUILDS, runSwipl, runTabulog } from './systems.js';

const { values, positionals } = parseArgs({ allowPositionals: true, options: { record: { type: 'boolean' } } });
const topics = positionals.length > 0 ? positionals : [...TOPICS, 'grid'];
const cases = topics.flatMap((topic) => (topic === 'grid' ? arithmeticGrid() : readCases(topic)));
const goals = cases.map(({ goal }) => goal);

const page = readFileSync(new URL('../../../docs/differences.md', import.meta.url), 'utf8');
const listed = new Set([...page.matchAll(/^\| ([a-z]+(?:-[a-z]+)+) /gm)].map(([, name]) => name));

const theirs = runSwipl(goals);
const builds = Object.entries(BUILDS).map(([name, build]) => [name, runTabulog(goals, build)]);

function faultOf({ difference }, index) {
  const outcomes = builds.map(([, all]) => all[index]);
  const [ours] = outcomes;
  if (outcomes.some((outcome) => outcome !== ours)) {
    return builds.map(([name, all]) => `${name} ${all[index]}`).join(', ');
  }
  if (!difference) return ours === theirs[index] ? undefined : `ours ${ours}`;
  if (ours === theirs[index]) return `the difference ${difference} has gone`;
  return listed.has(difference) ? undefined : `docs/differences.md does not list ${difference}`;
}

const faults = cases.flatMap((each, index) => {
  const fault = faultOf(each, index);
  if (!fault) each.outcome = builds[0][1][index];
  return fault ? [`${each.goal}\n    ${fault}; swipl ${theirs[index]}`] : [];
});
if (positionals.length === 0) {
  for (const { difference } of cases) listed.delete(difference);
  for (const name of listed) faults.push(`docs/differences.md lists ${name}, which no case shows`);
}
if (values.record) {
  for (const topic of topics.filter((name) => name !== 'grid')) {
    writeCases(
      topic,
      cases.filter((each) => each.topic === topic),
    );
  }
}

for (const fault of faults) console.log(fault);
const known = cases.filter(({ difference }) => difference).length;
console.log(`${cases.length} goals, ${known} listed differences, ${faults.length} faults`);
process.exitCode = faults.length > 0 ? 1 : 0;

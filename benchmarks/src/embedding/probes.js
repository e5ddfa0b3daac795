// Usage: node --expose-gc probes.js PROBE ARGUMENT... Prints the result as JSON.
import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { createEngine } from 'tabulog';
import { PATH, RUNAWAYS, median } from './workloads.js';

const MEGABYTE = 2 ** 20;
const BATCHES = 15;

/** Processor time, which other work on the machine disturbs less than elapsed time. */
function microseconds(action) {
  const before = process.cpuUsage();
  action();
  const { user, system } = process.cpuUsage(before);
  return user + system;
}

function microsecondsEach(count, batch) {
  return median(Array.from({ length: BATCHES }, () => microseconds(() => batch(count)) / count));
}

async function settledMemory() {
  // Buffers are freed by a background thread after the collection.
  for (let round = 0; round < 2; round++) await setTimeout(50, globalThis.gc());
  return process.memoryUsage();
}

function engines() {
  const times = Array.from({ length: 201 }, () => {
    const start = performance.now();
    const engine = createEngine();
    engine.consult(`${PATH} edge(a, b). edge(b, a).`);
    assert(engine.query('path(a, a)').holds());
    return performance.now() - start;
  });
  return { second: times[1], typical: times.slice(1).reduce((sum, time) => sum + time) / (times.length - 1) };
}

function calls() {
  const nodes = Array.from({ length: 100 }, (_, index) => `node ${index}`);
  const engine = createEngine();
  engine.consult(PATH);
  engine.insert(
    'edge',
    nodes.map((node, index) => [node, nodes[(index + 1) % nodes.length]]),
  );
  engine.defineFunction('successor', 2, (value) => value + 1);
  const path = engine.prepare('path(From, To)');
  const lookUp = (query) => (count) => {
    for (let index = 0; index < count; index++) {
      const from = index % nodes.length;
      assert(query(nodes[from]).first().bindings.To.startsWith('node'));
    }
  };
  const rows = Array.from({ length: 50_000 }, (_, index) => [`key ${index}`, index]);
  return {
    prepared: microsecondsEach(
      20_000,
      lookUp((From) => path({ From })),
    ),
    template: microsecondsEach(
      10_000,
      lookUp((from) => engine.query`path(${from}, To)`),
    ),
    host: microsecondsEach(20_000, (count) =>
      assert.equal(engine.query`between(1, ${count}, N), successor(N, _)`.count(), count),
    ),
    insert: microsecondsEach(rows.length, () => createEngine().insert('fact', rows)),
  };
}

/** Tables fill up and are dropped, so this compares the highest levels of two stretches. */
async function growth(kind) {
  const engine = createEngine({ limits: { megabytes: 32 } });
  engine.consult(`${kind === 'tabled' ? ':- table score/3.' : ''}
    score(Name, Weight, Score) :- atom_length(Name, Length), Score is Length * Weight.`);
  const score = engine.prepare('score(Name, Weight, Score)');
  const levels = [];
  for (let count = 1; count <= 1_000_000; count++) {
    const [Name, Weight] = [`user ${count}`, count + 1 / 1024];
    assert.equal(score({ Name, Weight }).first().bindings.Score, Name.length * Weight);
    if (count % 25_000 !== 0) continue;
    globalThis.gc();
    levels.push((process.memoryUsage().heapUsed + engine.statistics.memoryBytes) / MEGABYTE);
  }
  return Math.max(...levels.slice(levels.length / 4)) - Math.max(...levels.slice(0, levels.length / 4));
}

async function runaway(name, megabytes) {
  const engine = createEngine({ limits: { megabytes: Number(megabytes) } });
  engine.consult(`${RUNAWAYS[name]} ${PATH} edge(a, b). edge(b, a).`);
  const before = (await settledMemory()).rss;
  assert.throws(() => engine.query('go').first(), { name: 'ResourceError', resource: 'memory' });
  assert.equal(engine.query('path(_, _)').count(), 4);
  const left = (await settledMemory()).rss - before;
  return { peak: (process.resourceUsage().maxRSS * 1024 - before) / MEGABYTE, left: left / MEGABYTE };
}

const [name, ...args] = process.argv.slice(2);
console.log(JSON.stringify(await { engines, calls, growth, runaway }[name](...args)));

// Measures `--facts` against SWI-Prolog, which gets the same rows as CSV and as a program, and takes the quicker way.
//   node benchmarks/src/targets/facts-files.js [ROWS]
// Each figure is the best of several whole processes. The status is 1 unless every format takes under half of SWI-Prolog's time.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROWS = Number(process.argv[2] ?? 1_000_000);
const RUNS = 3;
const TARGET = 0.5;
const TABULOG = fileURLToPath(new URL('../../../packages/cli/bin/tabulog.js', import.meta.url));
const COUNT = 'aggregate_all(count, edge(_, _, _), N), write(N)';

const FORMATS = {
  'plain.csv': (row) => row.join(),
  'quoted.csv': (row) => row.map((field) => `"${field}"`).join(),
  'plain.tsv': (row) => row.join('\t'),
  'arrays.jsonl': (row) => JSON.stringify(row),
  'objects.jsonl': ([from, to, weight]) => JSON.stringify({ from, to, weight }),
};

const folder = mkdtempSync(join(tmpdir(), 'tabulog-facts-'));

function write(name, format) {
  const rowAt = (index) => [`n${index % 200_000}`, `n${(index * 7919) % 200_003}`, index % 1000];
  writeFileSync(join(folder, name), Array.from({ length: ROWS }, (_, index) => `${format(rowAt(index))}\n`).join(''));
}

function milliseconds(command, ...args) {
  const once = () => {
    const start = performance.now();
    const { stdout, stderr, error } = spawnSync(command, args, { cwd: folder, encoding: 'utf8' });
    if (stdout !== String(ROWS)) throw new Error(`${command} did not load every row: ${error?.message ?? stderr}`);
    return Math.round(performance.now() - start);
  };
  return Math.min(...Array.from({ length: RUNS }, once));
}

try {
  for (const [name, format] of Object.entries(FORMATS)) write(name, format);
  write('edges.pl', (row) => `edge(${row.join()}).`);
  const swipl = (goal) => milliseconds('swipl', '-q', '-g', `${goal}, ${COUNT}`, '-t', 'halt');
  const peers = {
    'swipl, csv_read_file and assertz': swipl("csv_read_file('plain.csv', R, [functor(edge)]), maplist(assertz, R)"),
    'swipl, consult': swipl('consult(edges)'),
  };
  const baseline = Math.min(...Object.values(peers));
  const ours = Object.keys(FORMATS).map((name) => [
    name,
    milliseconds(process.execPath, TABULOG, '--facts', `edge=${name}`, '-g', COUNT),
  ]);
  const row = ([name, ms]) => [name, { ms, ratio: Number((ms / baseline).toFixed(2)) }];
  console.table(Object.fromEntries([...Object.entries(peers), ...ours].map(row)));
  if (ours.some(([, ms]) => ms >= TARGET * baseline)) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}

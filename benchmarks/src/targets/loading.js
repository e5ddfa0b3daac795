// Measures loading: text against its image and against SWI-Prolog, start-up, and a HiLog closure against its twin.
//   node benchmarks/src/targets/loading.js [FACTS]
// An image builds a predicate when it is first used, so each load is also timed with a look-up in every predicate.
// Each figure is the best of several fresh processes.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const FACTS = Number(process.argv[2] ?? 1_000_000);
const RUNS = 5;
const CYCLE = 1500;
const FURTHER_ENGINES = 200;

const scattered = (index) => (index * 7919) % FACTS;
const SHAPES = {
  integers: (index) => `e(${index},${scattered(index)}).`,
  'distinct atoms': (index) => `e(n${index},n${scattered(index)}).`,
  records: (index) => `e(user${index % 5003},'Doc ${index % 20011}',${index},${index % 1000}.5).`,
  structures: (index) => `e(f(${index}),[a,g(${scattered(index)})]).`,
  operators: (index) => `e(${index}-${index % 7},k${index % 1009}:${scattered(index)}).`,
  rules: (index) => `e(X,${index},Z) :- q(X,Y), Y > ${index}, r(f(Y),Z).`,
  'small predicates': (index) => (index < FACTS / 10 ? `p${index >> 2}(X,${index},Z) :- q(X,Y), r(f(Y),Z).` : ''),
};

const lines = (count, line) => `${Array.from({ length: count }, (_, index) => line(index)).join('\n')}\n`;

/** Runs module code that leaves milliseconds in `result`. */
function best(code, runs = RUNS) {
  const script = `let result; ${code}; console.log(result);`;
  const run = () => execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd: import.meta.dirname });
  return Math.min(...Array.from({ length: runs }, () => Number(run())));
}

const timed = (code) => `const start = performance.now(); ${code}; result = performance.now() - start`;
const withEngine = (code) => `
  const { createEngine } = await import('tabulog');
  const engine = createEngine({ files: (await import('tabulog/node')).nodeFiles() });
  ${code}`;
const consult = (path) => `engine.consultFile(${JSON.stringify(path)})`;
const USE_ALL = `engine.query('current_predicate(N/A), functor(G, N, A), once(clause(G, _)), fail').first()`;

function swiplTime(path) {
  const goal = `get_time(A), consult('${path}'), get_time(B), T is (B - A) * 1000, write(T)`;
  const { error, stdout } = spawnSync('swipl', ['-q', '-g', goal, '-t', 'halt']);
  return error ? NaN : Number(stdout);
}

function measureShape(folder, line) {
  const [text, tenth, image] = ['all.pl', 'tenth.pl', 'all.image'].map((name) => join(folder, name));
  writeFileSync(text, lines(FACTS, line));
  writeFileSync(tenth, lines(FACTS / 10, line));
  best(withEngine(`${consult(text)}; engine.query\`save_image(\${${JSON.stringify(image)}})\`.first()`), 1);
  const [ofTenth, ofText, ofImage] = [tenth, text, image].map((path) => best(withEngine(timed(consult(path)))));
  const [textUsed, imageUsed] = [text, image].map((path) => best(withEngine(timed(`${consult(path)}; ${USE_ALL}`))));
  return {
    'swipl ms': Math.round(swiplTime(text)),
    'text ms': Math.round(ofText),
    'a tenth, ms': Math.round(ofTenth),
    'image ms': Math.round(ofImage),
    'text / image': Number((ofText / ofImage).toFixed(1)),
    'text, used': Math.round(textUsed),
    'image, used': Math.round(imageUsed),
    'ratio, used': Number((textUsed / imageUsed).toFixed(1)),
  };
}

function closureTime(rules, goal) {
  const program = rules + lines(CYCLE, (index) => `edge(${index},${(index + 1) % CYCLE}).`);
  return best(
    withEngine(`engine.consult(${JSON.stringify(program)}); ${timed(`engine.query('${goal}, fail').first()`)}`),
  );
}

const folder = mkdtempSync(join(tmpdir(), 'tabulog-loading-'));
try {
  console.table(Object.fromEntries(Object.entries(SHAPES).map(([name, line]) => [name, measureShape(folder, line)])));
} finally {
  rmSync(folder, { recursive: true });
}

const FIRST_ORDER = ':- table path/2. path(X,Y) :- edge(X,Y). path(X,Y) :- path(X,Z), edge(Z,Y). ';
const HILOG = ':- table path(_)(_,_). path(G)(X,Y) :- G(X,Y). path(G)(X,Y) :- path(G)(X,Z), G(Z,Y). ';
const firstAnswer = `const engine = (await import('tabulog')).createEngine();
  engine.consult('${FIRST_ORDER} edge(a,b).'); engine.query('path(a,X)').first()`;
const manyEngines = `for (let count = 0; count < ${FURTHER_ENGINES}; count++) createEngine()`;
const times = {
  'import to first answer': best(timed(firstAnswer), 3 * RUNS),
  'a further engine': best(withEngine(timed(manyEngines))) / FURTHER_ENGINES,
  'first-order closure': closureTime(FIRST_ORDER, 'path(_,_)'),
  'HiLog closure of a HiLog predicate': closureTime(`:- hilog edge. ${HILOG}`, 'path(edge)(_,_)'),
  'HiLog closure of a plain predicate': closureTime(HILOG, 'path(edge)(_,_)'),
};
console.table(Object.fromEntries(Object.entries(times).map(([name, ms]) => [name, { ms: Number(ms.toFixed(1)) }])));

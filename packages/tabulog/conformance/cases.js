// A case is a line `Goal  %= Outcome`, which ends in `  %! name` if SWI-Prolog differs in the way of that name.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';

const FOLDER = new URL('cases/', import.meta.url);
const LINE = /^(?<goal>.*?)(?: {2}%= (?<outcome>.*?))?(?: {2}%! (?<difference>[\w-]+))?$/;

const isCase = (line) => line !== '' && !line.startsWith('%');

export const TOPICS = readdirSync(FOLDER).map((file) => file.replace('.txt', ''));

function linesOf(topic) {
  return readFileSync(new URL(`${topic}.txt`, FOLDER), 'utf8').split('\n');
}

export function readCases(topic) {
  return linesOf(topic)
    .filter(isCase)
    .map((line) => ({ topic, ...LINE.exec(line).groups }));
}

/** Stores the outcomes of a topic's cases, which come in the order of its file. */
export function writeCases(topic, cases) {
  let next = 0;
  const lineOf = ({ goal, outcome, difference }) =>
    goal + (outcome ? `  %= ${outcome}` : '') + (difference ? `  %! ${difference}` : '');
  const lines = linesOf(topic).map((line) => (isCase(line) ? lineOf(cases[next++]) : line));
  writeFileSync(new URL(`${topic}.txt`, FOLDER), lines.join('\n'));
}

const INTEGERS = [0, 1, -1, 7, -3, 2n ** 28n - 1n, -(2n ** 28n), 2n ** 31n, -(2n ** 31n), 2n ** 53n - 1n, -(2n ** 70n)];
const NUMBERS = [...INTEGERS, 2.5, -0.75, '1.0e300'];
const SHIFTS = [0, 1, 3, 28, 31, 32, 53, 70];

/** Each exact operation on each pair of operands near a boundary between representations. Nothing is stored for these. */
export function arithmeticGrid() {
  const each = (goals, lefts, rights) =>
    goals.flatMap((goal) => lefts.flatMap((a) => rights.map((b) => `_A = ${a}, _B = ${b}, ${goal}`)));
  const values = (names, operands) => names.split(' ').map((name) => `X is ${name}(${operands})`);
  const comparisons = ['<', '=<', '=:=', '=\\=', '>', '>='].map((name) => `_A ${name} _B`);
  const unary = '- abs sign truncate round ceiling floor float float_integer_part';
  return [
    ...each([...values('+ - * min max', '_A, _B'), ...comparisons], NUMBERS, NUMBERS),
    ...each(values('// rem mod div gcd /\\ \\/ xor', '_A, _B'), INTEGERS, INTEGERS),
    ...each(values('/', '_A, _B'), NUMBERS, [1, -1, 2, 0.5]),
    ...each(values('<< >> ^', '_A, _B'), INTEGERS, SHIFTS),
    ...each(values(unary, '_A'), NUMBERS, [0]),
  ].map((goal) => ({ topic: 'grid', goal }));
}

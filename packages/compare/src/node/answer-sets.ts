import type { Answer, Engine } from 'tabulog';
import type { AnswerCheck } from '../comparison.js';
import { Fingerprinter } from './fingerprint.js';
import type { AnswerSet } from './protocol.js';

/** So many answers are kept as text, to give examples of a difference. */
const KEPT_TEXTS = 2000;
const TEXT_DEPTH = 12;
const EXAMPLES = 3;

/** Reduces answers to a set. One that was found both true and undefined is true. */
export function collectAnswers(engine: Engine, answers: Iterable<Answer>): AnswerSet {
  const fingerprinter = new Fingerprinter();
  const texts = new Map<number, string>();
  const found: number[] = [];
  for (const answer of answers) {
    // The last bit is the truth value, so that an undefined answer sorts right after its true twin.
    const fingerprint = 2 * fingerprinter.of(Object.values(answer.bindings)) + (answer.truth === 'true' ? 0 : 1);
    if (found.push(fingerprint) <= KEPT_TEXTS) texts.set(fingerprint, writeAnswer(engine, answer));
  }
  const fingerprints = Float64Array.from(found)
    .sort()
    .filter((each, at, all) => at === 0 || all[at - 1] < each - (each % 2));
  return { fingerprints, undefinedCount: fingerprints.reduce((count, each) => count + (each % 2), 0), texts };
}

function writeAnswer(engine: Engine, { bindings, truth }: Answer): string {
  const equations = Object.entries(bindings).map(
    ([name, value]) => `${name} = ${engine.format(value, { maxDepth: TEXT_DEPTH })}`,
  );
  if (equations.length === 0) return truth;
  return equations.join(', ') + (truth === 'true' ? '' : ' (undefined)');
}

export function checkAnswers(answers: AnswerSet, reference: AnswerSet): AnswerCheck {
  const missing = onlyIn(reference, answers);
  const extra = onlyIn(answers, reference);
  return {
    true: answers.fingerprints.length - answers.undefinedCount,
    undefined: answers.undefinedCount,
    agrees: missing.count === 0 && extra.count === 0,
    missing: missing.count,
    extra: extra.count,
    missingExamples: missing.examples,
    extraExamples: extra.examples,
  };
}

function onlyIn({ fingerprints, texts }: AnswerSet, other: AnswerSet): { count: number; examples: string[] } {
  const examples: string[] = [];
  let count = 0;
  let at = 0;
  for (const fingerprint of fingerprints) {
    while (at < other.fingerprints.length && other.fingerprints[at] < fingerprint) at++;
    if (other.fingerprints[at] === fingerprint) continue;
    count++;
    const text = texts.get(fingerprint);
    if (text !== undefined) examples.push(text);
  }
  return { count, examples: examples.sort().slice(0, EXAMPLES) };
}

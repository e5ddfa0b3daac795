import { open } from 'node:fs/promises';
import type { Comparison, ProgramPart } from '../comparison.js';
import { Contender } from './contender.js';
import { currentEnvironment } from './environment.js';
import { makePlan, type CompareOptions } from './options.js';
import type { Source } from './protocol.js';

const EXCERPT_LENGTH = 20_000;

/**
 * Runs a query on several builds and checks that they give the same answers. Every run has a fresh process, since a
 * second build in one process slows both. A build that fails or runs out of time is a row of the result.
 */
export async function compare(options: CompareOptions): Promise<Comparison> {
  const plan = makePlan(options);
  const { query, runs, seconds, baseline } = plan;
  const contenders = plan.builds.map((build) => new Contender(build, plan));

  // The builds take turns, so that a slow spell of the machine does not fall on one of them alone.
  const turns = Array.from({ length: runs + 1 }, () => contenders).flat();
  for (const [done, contender] of turns.entries()) {
    if (contender.isOut) continue;
    plan.onProgress?.(done, turns.length, contender.build.name);
    await contender.run();
  }

  const base = contenders.find(({ build }) => build.name === baseline);
  const reference = [base, ...contenders].find((contender) => contender?.answers);
  const rows = contenders.map((contender) => contender.row(reference?.answers, base?.median));
  return {
    version: 1,
    environment: currentEnvironment(),
    program: await Promise.all(plan.program.map(describeSource)),
    query,
    runs,
    seconds,
    baseline,
    reference: reference?.build.name,
    agree: rows.every(({ answers }) => answers?.agrees ?? true),
    rows,
  };
}

async function describeSource(source: Source): Promise<ProgramPart> {
  if (typeof source === 'string') return describeSource({ name: source, text: await readBeginning(source) });
  if ('image' in source) return { name: source.name, isCutShort: false };
  const { name, text } = source;
  return { name, excerpt: text.slice(0, EXCERPT_LENGTH), isCutShort: text.length > EXCERPT_LENGTH };
}

/** A file that cannot be read has been reported in the rows. */
async function readBeginning(path: string): Promise<string> {
  for (const extension of ['', '.pl', '.P', '.prolog']) {
    const file = await open(path + extension).catch(() => undefined);
    // A character takes up to three bytes for each of its UTF-16 units.
    const read = await file?.read({ buffer: Buffer.alloc(3 * (EXCERPT_LENGTH + 1)) }).catch(() => undefined);
    await file?.close();
    if (read) return read.buffer.toString('utf8', 0, read.bytesRead);
  }
  return '';
}

import { writeSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { Halt, createEngine, formatDiagnostic, type EngineOptions } from 'tabulog';
import { nodeFiles } from 'tabulog/node';

const OPTIONS = {
  goal: { type: 'string', short: 'g', multiple: true },
  query: { type: 'string', short: 'q', multiple: true },
  scheduler: { type: 'string' },
  scheduling: { type: 'string' },
  'no-jit': { type: 'boolean' },
} as const;

function run(args: string[]): number {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  let status = 0;
  const engine = createEngine({
    scheduler: values.scheduler as EngineOptions['scheduler'],
    scheduling: values.scheduling as EngineOptions['scheduling'],
    jit: !values['no-jit'],
    files: nodeFiles(),
    output: (text) => writeSync(1, text),
    errorOutput: (text) => writeSync(2, text),
    onDiagnostic: (diagnostic) => {
      if (diagnostic.severity === 'error') status = 2;
      console.error(formatDiagnostic(diagnostic));
    },
  });
  for (const file of positionals) engine.consultFile(file);
  for (const goal of values.goal ?? []) if (!engine.query(goal).first()) return Math.max(status, 1);
  for (const query of values.query ?? []) {
    let answers = 0;
    for (const { bindings, truth } of engine.query(query)) {
      const parts = Object.entries(bindings).map(([name, term]) => `${name} = ${engine.format(term)}`);
      writeSync(1, `${(parts.length === 0 || truth !== 'true' ? [...parts, truth] : parts).join(', ')}\n`);
      answers++;
    }
    if (answers === 0) return Math.max(status, 1);
  }
  return status;
}

/** Runs the command line and gives its exit status. */
export function main(args: string[]): number {
  try {
    return run(args);
  } catch (error) {
    if (error instanceof Halt) return error.status;
    console.error(`error: ${error instanceof Error ? error.message : String(error)}`);
    return 2;
  }
}

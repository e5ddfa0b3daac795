import { readDrawing, type Drawing } from './drawings.js';
import { Flags, UsageError, type FlagTable } from './flags.js';
import { BUILD_FLAGS, WORKLOAD_FLAGS, readBuild, readWorkload, type Build, type Workload } from './setup.js';

const FLAGS = {
  goal: { type: 'string', short: 'g', multiple: true },
  query: { type: 'string', short: 'q', multiple: true },
  json: { type: 'boolean' },
  residual: { type: 'boolean' },
  ...BUILD_FLAGS,
  ...WORKLOAD_FLAGS,
  stats: { type: 'boolean' },
  trace: { type: 'boolean' },
  graphviz: { type: 'string', multiple: true },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} satisfies FlagTable;

export interface Task {
  readonly kind: 'goal' | 'query';
  readonly text: string;
}

/** What a command line asks for. */
export interface Command extends Workload {
  readonly build: Build;
  /** In the order given. With none, the top level opens. */
  readonly tasks: readonly Task[];
  readonly json: boolean;
  readonly residual: boolean;
  readonly stats: boolean;
  readonly trace: boolean;
  readonly drawings: readonly Drawing[];
}

export function readCommand(args: readonly string[]): Command | 'help' | 'version' {
  const flags = new Flags(args, FLAGS);
  if (flags.has('help')) return 'help';
  if (flags.has('version')) return 'version';
  const tasks = flags.given.flatMap(({ name, value }): Task[] =>
    name === 'goal' || name === 'query' ? [{ kind: name, text: value }] : [],
  );
  if (flags.has('json') && !flags.has('query')) throw new UsageError('--json needs a query, given with -q');
  if (flags.has('residual') && flags.has('goal') && !flags.has('query')) {
    throw new UsageError('--residual goes with -q or the top level, since -g prints no answers');
  }
  return {
    ...readWorkload(flags),
    build: readBuild(flags),
    tasks,
    json: flags.has('json'),
    residual: flags.has('residual'),
    stats: flags.has('stats'),
    trace: flags.has('trace'),
    drawings: flags.values('graphviz').map(readDrawing),
  };
}

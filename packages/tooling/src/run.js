import { spawnSync } from 'node:child_process';

/** Runs a command and gives its standard output. If it fails, the error holds all that it printed. */
export function run(command, args, options = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: 'utf8', ...options });
  if (status === 0) return stdout;
  throw new Error(`${[command, ...args].join(' ')} failed:\n${error?.message ?? stdout + stderr}`);
}

/** Runs the npm that started this script if there is one, since Windows cannot start `npm` without a shell. */
export function npm(args, cwd) {
  const script = /npm-cli\.js$/.test(process.env.npm_execpath ?? '') ? process.env.npm_execpath : undefined;
  const all = [...args, '--loglevel=error'];
  return script ? run(process.execPath, [script, ...all], { cwd }) : run('npm', all, { cwd });
}

import { existsSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { EngineOptions } from 'tabulog';

/** One choice of parts. */
export interface Build {
  readonly name: string;
  /** Plain data only, as it is sent to another process. It overrides what the module gives. */
  readonly options?: EngineOptions | undefined;
  /** A module whose default export is options for `createEngine`, or a function that returns them. */
  readonly module?: string | URL | undefined;
}

/** The default build, and then one change to it at a time. */
export const DEFAULT_BUILDS = [
  'slg',
  'batched',
  'dra',
  'gt-t',
  'gt-ca',
  'hash',
  'no-factoring',
  'no-compiled-tries',
  'no-jit',
];

const WORDS: Readonly<Record<string, EngineOptions>> = {
  slg: { scheduler: 'slg' },
  dra: { scheduler: 'dra' },
  'dra-original': { scheduler: 'dra-original' },
  sldt: { scheduler: 'sldt' },
  local: { scheduling: 'local' },
  batched: { scheduling: 'batched' },
  trie: { tables: 'trie' },
  'gt-t': { tables: 'gt-t' },
  'gt-ca': { tables: 'gt-ca' },
  hash: { tables: 'hash' },
  'no-factoring': { factoring: false },
  'no-compiled-tries': { compiledTries: false },
  'no-jit': { jit: false },
};

const MODULE_PATH = /\.[cm]?[jt]s$/;

export interface ResolvedBuild {
  readonly name: string;
  readonly options: EngineOptions;
  readonly module: string | undefined;
}

export function resolveBuild(choice: string | Build): ResolvedBuild {
  const { name, options = {}, module, ...others } = typeof choice === 'string' ? readName(choice) : choice;
  if (typeof name !== 'string' || name === '') throw new TypeError('a build must have a name');
  const [unknown] = Object.keys(others);
  if (unknown) throw new TypeError(`the build '${name}' has '${unknown}'; a build has a name, options and a module`);
  const live = Object.entries(options).find(([, value]) => !isPlainData(value));
  if (live) {
    throw new TypeError(
      `the option '${live[0]}' of the build '${name}' cannot be sent to another process; export it from a module`,
    );
  }
  return { name, options, module: module === undefined ? undefined : locate(module) };
}

/** Words joined by plus signs, of which one may be the path of a module. */
function readName(name: string): Build {
  const words = name.split('+');
  const modules = words.filter((word) => MODULE_PATH.test(word));
  if (modules.length > 1) throw new TypeError(`the build '${name}' names more than one module`);
  const options: EngineOptions = {};
  for (const word of words.filter((each) => !modules.includes(each))) {
    if (!Object.hasOwn(WORDS, word)) {
      const known = Object.keys(WORDS).join(', ');
      throw new TypeError(`unknown build '${word}'; join any of ${known} or the path of a .js module with +`);
    }
    const [option] = Object.keys(WORDS[word]);
    if (option in options) throw new TypeError(`the build '${name}' chooses its ${option} twice`);
    Object.assign(options, WORDS[word]);
  }
  return { name, options, module: modules.at(0) };
}

function isPlainData(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return typeof value !== 'function';
  const isPlain = Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
  return isPlain && Object.values(value).every(isPlainData);
}

function locate(module: string | URL): string {
  const url = module instanceof URL || module.startsWith('file:') ? new URL(module) : pathToFileURL(module);
  if (url.protocol === 'file:' && !existsSync(url)) throw new TypeError(`there is no module ${fileURLToPath(url)}`);
  return url.href;
}

import type { TablesName } from 'tabulog';
import { DESIGNS, SCHEDULERS, type SchedulerKey } from './builds.js';

/** All that a link carries. */
export interface Setup {
  readonly program: string;
  readonly query: string;
  readonly schedulers: readonly SchedulerKey[];
  readonly tables: TablesName;
}

const VERSION = 1;
const MAX_BYTES = 4_000_000;

/** `#v1.` and then the setup as JSON, compressed with zlib, in base64url. */
export async function toFragment({ program, query, schedulers, tables }: Setup): Promise<string> {
  const json = new Blob([JSON.stringify({ program, query, schedulers, tables })]);
  const bytes = await new Response(json.stream().pipeThrough(new CompressionStream('deflate'))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(bytes), (byte) => String.fromCharCode(byte)).join(''));
  return `#v${VERSION}.${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

/** Throws an error whose message is fit to show. */
export async function fromFragment(fragment: string): Promise<Setup> {
  const [, version, data = ''] = /^#v(\d+)\.(.*)$/.exec(fragment) ?? [];
  if (version && Number(version) !== VERSION) {
    throw new Error(`This link has format version ${version}, and this playground reads version ${VERSION}.`);
  }
  const setup = await unpack(data).catch(() => undefined);
  if (!isSetup(setup)) throw new Error('This link is damaged, cut short or too large.');
  return setup;
}

async function unpack(data: string): Promise<unknown> {
  const bytes = Uint8Array.from(atob(data.replaceAll('-', '+').replaceAll('_', '/')), (byte) => byte.charCodeAt(0));
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller): void {
      if ((size += chunk.length) > MAX_BYTES) throw new RangeError('too large');
      controller.enqueue(chunk);
    },
  });
  return new Response(
    new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate')).pipeThrough(bounded),
  ).json();
}

function isSetup(value: unknown): value is Setup {
  const { program, query, schedulers, tables } = (value ?? {}) as Record<string, unknown>;
  const isKeyOf = (choices: object, key: unknown): boolean => typeof key === 'string' && Object.hasOwn(choices, key);
  return (
    typeof program === 'string' &&
    typeof query === 'string' &&
    isKeyOf(DESIGNS, tables) &&
    Array.isArray(schedulers) &&
    schedulers.length === 2 &&
    schedulers.every((key) => isKeyOf(SCHEDULERS, key))
  );
}

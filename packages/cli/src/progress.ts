import { basename } from 'node:path';
import { now } from './clock.js';
import type { Output } from './output.js';

/** Work that ends sooner than this shows no progress at all. */
const FIRST_MILLISECONDS = 250;
const UPDATE_MILLISECONDS = 100;
/** A line that wrapped could not be erased. */
const MAX_NAME_LENGTH = 40;

export type OnProgress = (done: number, total: number, file: string) => void;

/** Runs a load, showing on a terminal how far it has come. */
export function withProgress(output: Output, load: (onProgress: OnProgress) => void): void {
  let due = now() + FIRST_MILLISECONDS;
  try {
    load((done, total, file) => {
      if (done >= total) output.progress();
      if (done >= total || now() < due) return;
      due = now() + UPDATE_MILLISECONDS;
      const percent = Math.floor((100 * done) / total);
      output.progress(`Loading ${basename(file).slice(-MAX_NAME_LENGTH)}: ${String(percent)}%`);
    });
  } finally {
    output.progress();
  }
}

import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export const HISTORY_SIZE = 1000;
const OWNER_ONLY = { mode: 0o600 };

/** Past queries, kept one to a line in a file. A file that cannot be used only means that none are kept. */
export class History {
  /** Newest first, as the line editor wants them. */
  readonly entries: string[] = [];

  constructor(private readonly file = process.env.TABULOG_HISTORY ?? join(homedir(), '.tabulog_history')) {
    this.withFile(() => {
      const lines = readFileSync(file, 'utf8').split('\n').filter(Boolean);
      const kept = lines.slice(-HISTORY_SIZE);
      this.entries.push(...[...kept].reverse());
      if (lines.length > 2 * HISTORY_SIZE) writeFileSync(file, `${kept.join('\n')}\n`);
    });
  }

  /** A query of several lines is recalled as one, unless a comment would swallow the rest. */
  add(query: string): void {
    const lines = query.split('\n').map((line) => line.trim());
    for (const entry of lines.slice(0, -1).some((line) => line.includes('%')) ? lines : [lines.join(' ')]) {
      if (entry === '' || entry === this.entries[0]) continue;
      this.entries.unshift(entry);
      this.withFile(() => appendFileSync(this.file, `${entry}\n`, OWNER_ONLY));
    }
  }

  private withFile(work: () => void): void {
    try {
      if (this.file !== '') work();
    } catch (error) {
      if (!(error instanceof Error && 'syscall' in error)) throw error;
    }
  }
}

import { PrologSyntaxError, Reader } from '@tabulog/syntax';

/** Gathers lines, and cuts them into queries at each full stop. */
export class QueryBuffer {
  private text = '';

  get isEmpty(): boolean {
    return this.text === '';
  }

  /** The queries that this line completes. */
  add(line: string): string[] {
    this.text += line.endsWith('\n') ? line : `${line}\n`;
    const queries: string[] = [];
    for (let end = endOfQuery(this.text); end !== 'unfinished'; end = endOfQuery(this.text)) {
      if (end === 'blank') {
        this.text = '';
        break;
      }
      queries.push(withoutPrompt(this.text.slice(0, end)));
      this.text = this.text.slice(end);
    }
    return queries;
  }

  /** Empties the buffer, and gives the query that lacked its full stop, if any. */
  finish(): string[] {
    const rest = this.isEmpty ? [] : [withoutPrompt(this.text)];
    this.text = '';
    return rest;
  }
}

/** Queries are often pasted from manuals. */
function withoutPrompt(query: string): string {
  return query.trim().replace(/^\?-\s+/, '');
}

function endOfQuery(text: string): number | 'unfinished' | 'blank' {
  // The reader skips a faulty clause as far as its full stop, so the program's own operators do not matter here.
  // If it gets as far as the full stop added here, the text has none.
  const reader = new Reader(`${text} .`);
  try {
    reader.read();
  } catch (error) {
    if (!(error instanceof PrologSyntaxError)) throw error;
    if (error.incomplete) return 'unfinished';
  }
  if (reader.offset <= text.length) return reader.offset;
  return isBlank(text) ? 'blank' : 'unfinished';
}

function isBlank(text: string): boolean {
  try {
    return new Reader(text).read() === undefined;
  } catch {
    return false;
  }
}

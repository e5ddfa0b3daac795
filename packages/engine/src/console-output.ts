/** A line this long is printed as it is, so that endless output without line breaks does not pile up. */
const MAX_LINE_LENGTH = 1 << 16;

/** Gathers text into lines for the console, which ends whatever it prints with a line break. */
export class ConsoleOutput {
  private line = '';

  constructor(private readonly method: 'log' | 'error') {}

  readonly write = (text: string): void => {
    const end = text.lastIndexOf('\n');
    if (end >= 0) console[this.method](this.line + text.slice(0, end));
    this.line = end >= 0 ? text.slice(end + 1) : this.line + text;
    if (this.line.length > MAX_LINE_LENGTH) this.flush();
  };

  flush(): void {
    if (this.line !== '') this.write('\n');
  }
}

import { createInterface, type Interface } from 'node:readline';
import { answerToText, residualClauses } from '../answers.js';
import type { Command } from '../command.js';
import type { Session } from '../session.js';
import { complete } from './completion.js';
import { HISTORY_SIZE, History } from './history.js';
import { Interrupts } from './interrupts.js';
import { QueryBuffer } from './query-buffer.js';

const GREETING = 'Tabulog. End a query with a full stop. Tab completes, make. reloads, Ctrl-D leaves.';
const KEY_HELP = '% ; or Space: the next answer. a: all the rest. Enter or a full stop: no more.';
const PROMPT = '?- ';
const CONTINUATION_PROMPT = '|  ';

type Wish = 'next' | 'all' | 'stop';
const KEYS: Readonly<Record<Wish, string>> = { next: '; nr\t', all: 'a*', stop: '.\r\nq\x03\x04\x1b' };

/** The top level for someone at a keyboard. */
export class Terminal {
  private readonly buffer = new QueryBuffer();
  private readonly history = new History();
  /** The editor's own list. It would hold lines, but it is whole queries that are worth recalling. */
  private recalled: string[] = [];

  constructor(
    private readonly session: Session,
    private readonly command: Command,
  ) {}

  /** `attempt` is to run the given work for a query, and deal with its errors. */
  async run(attempt: (query: string, answer: (query: string) => void) => void): Promise<void> {
    const { session, buffer, history } = this;
    const { input, output } = session;
    const interrupts = new Interrupts();
    await interrupts.ready();
    session.watch.isInterrupted = (): boolean => interrupts.isPending;
    output.line(GREETING);
    const editor = this.openEditor();
    try {
      this.prompt(editor);
      for await (const line of editor) {
        for (const query of buffer.add(line)) {
          history.add(query);
          interrupts.clear();
          // The terminal's own mode echoes what a program reads, and makes Ctrl-C a signal.
          process.stdin.setRawMode(false);
          attempt(query, (text) => this.answer(text));
          process.stdin.setRawMode(editor.terminal);
        }
        input.discard();
        this.prompt(editor);
      }
      output.write('\n');
    } finally {
      editor.close();
      process.stdin.setRawMode(false);
      await interrupts.close();
    }
  }

  private openEditor(): Interface {
    const editor = createInterface({
      input: process.stdin,
      output: process.stdout,
      completer: (line: string) => complete(line, () => this.session.predicateNames()),
      history: [...this.history.entries],
      historySize: HISTORY_SIZE,
    });
    editor.on('history', (lines) => {
      this.recalled = lines;
    });
    editor.on('SIGINT', () => {
      this.buffer.finish();
      editor.write(null, { ctrl: true, name: 'e' });
      this.session.output.write('^C\n');
      editor.write(null, { ctrl: true, name: 'u' });
      this.prompt(editor);
    });
    editor.on('SIGCONT', () => this.prompt(editor));
    return editor;
  }

  private prompt(editor: Interface): void {
    this.recalled.splice(0, Infinity, ...this.history.entries.slice(0, HISTORY_SIZE));
    this.session.output.endLine();
    this.session.output.flush();
    editor.setPrompt(this.buffer.isEmpty ? PROMPT : CONTINUATION_PROMPT);
    editor.prompt(true);
  }

  private answer(query: string): void {
    const { engine, output, watch } = this.session;
    const answers = engine.query(query, { signal: watch.signal, residual: this.command.residual })[Symbol.iterator]();
    let wish: Wish = 'next';
    for (const answer of answers) {
      for (const clause of residualClauses(engine, answer)) output.line(`% ${clause}`);
      output.endLine();
      const text = answerToText(engine, answer);
      if (wish === 'next' && !answers.exhausted) wish = this.ask(text);
      else output.write(text);
      const isLast = wish === 'stop' || answers.exhausted;
      output.write(isLast ? `${/[^\w)\]}']$/.test(text) ? ' ' : ''}.\n` : ' ;\n');
      if (isLast) return;
    }
    output.line('false.');
  }

  /** Shows an answer and waits for a key. */
  private ask(answer: string): Wish {
    const { input, output, watch } = this.session;
    process.stdin.setRawMode(true);
    watch.restart(Infinity);
    try {
      for (;;) {
        output.write(answer);
        const key = input.character() ?? '.';
        const wish = (['next', 'all', 'stop'] as const).find((each) => KEYS[each].includes(key));
        if (wish) return wish;
        output.line(KEY_HELP);
      }
    } finally {
      process.stdin.setRawMode(false);
      watch.restart();
    }
  }
}

import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { lintGutter, lintKeymap, setDiagnostics } from '@codemirror/lint';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { prolog } from './prolog-language.js';
import type { Problem } from './report.js';

interface Actions {
  readonly run: () => void;
  readonly edited: () => void;
}

/** The program or the query. Tab is left to the browser, so that the keyboard can leave. */
export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, source: Problem['source'], { run, edited }: Actions) {
    const isProgram = source === 'program';
    const runKeys = ['Mod-Enter', ...(isProgram ? [] : ['Enter'])].map((key) => ({
      key,
      run: (): boolean => {
        run();
        return true;
      },
    }));
    this.view = new EditorView({
      parent,
      extensions: [
        isProgram ? [lintGutter(), lineNumbers()] : EditorView.lineWrapping,
        prolog,
        history(),
        bracketMatching(),
        keymap.of([...runKeys, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
        EditorView.contentAttributes.of({ 'aria-label': isProgram ? 'Program' : 'Query' }),
        EditorView.updateListener.of(({ docChanged }) => {
          if (docChanged) edited();
        }),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Can be undone. */
  set text(insert: string) {
    const changes = { from: 0, to: this.view.state.doc.length, insert };
    this.view.dispatch({ changes, selection: { anchor: 0 }, scrollIntoView: true });
  }

  mark(problems: readonly Problem[]): void {
    const marks = problems.map((problem) => ({
      ...this.range(problem),
      severity: problem.severity,
      message: problem.message,
    }));
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  goTo(problem: Problem): void {
    this.view.dispatch({ selection: { anchor: this.range(problem).from }, scrollIntoView: true });
    this.view.focus();
  }

  /** The word or the character at a problem's place, which may since have been edited away. */
  private range({ line, column }: Problem): { from: number; to: number } {
    const { doc } = this.view.state;
    const { from: start, text } = doc.line(Math.max(1, Math.min(line, doc.lines)));
    const offset = Math.max(0, Math.min(column - 1, text.length));
    const [word] = /^([\p{L}\p{N}_]+|.?)/su.exec(text.slice(offset)) ?? [''];
    return { from: start + offset, to: start + offset + word.length };
  }
}

import { HighlightStyle, StreamLanguage, syntaxHighlighting, type StringStream } from '@codemirror/language';
import { tags } from '@lezer/highlight';

interface State {
  inComment: boolean;
  /** The next name is the head of a clause. */
  atHead: boolean;
}

const KEYWORD = /^(table|dynamic|discontiguous|initialization|tnot|e_tnot|not_exists|undefined|is|mod|rem|as)$/;
const NAME = /^[\p{L}_][\p{L}\p{N}_]*/u;
const NUMBER = /^(0'(\\.|''|.)|0[xob][\da-fA-F]+|\d+(\.\d+)?([eE][+-]?\d+)?)/u;
const QUOTED = /^(['"`])(\\x[\da-fA-F]+\\|\\\d+\\|\\.|(?!\1).)*\1?/;
const SYMBOLS = /^[-+*/\\^<>=~:.?@#&$]+/;

function token(stream: StringStream, state: State): string | null {
  if (state.inComment || stream.match('/*')) {
    state.inComment = !stream.match(/^.*?\*\//);
    if (state.inComment) stream.skipToEnd();
    return 'comment';
  }
  if (stream.eatSpace()) return null;
  if (stream.match(/^%.*/)) return 'comment';
  const { atHead } = state;
  state.atHead = Boolean(stream.match(/^\.(?=\s|%|$)/));
  if (state.atHead) return null;
  if (stream.match(NUMBER)) return 'number';
  if (stream.match(QUOTED)) return 'string';
  if (stream.match(SYMBOLS) || stream.match(/^[!;|]/)) return 'operator';
  if (stream.match(NAME)) {
    const name = stream.current();
    if (/^[\p{Lu}_]/u.test(name)) return 'variableName';
    return atHead ? 'heading' : KEYWORD.test(name) ? 'keyword' : null;
  }
  stream.next();
  return null;
}

/** Colours only: the engine's own reader finds the errors. */
export const prolog = [
  StreamLanguage.define<State>({
    name: 'prolog',
    startState: () => ({ inComment: false, atHead: true }),
    token,
    languageData: { commentTokens: { line: '%', block: { open: '/*', close: '*/' } } },
  }),
  syntaxHighlighting(
    HighlightStyle.define(
      (['comment', 'number', 'string', 'operator', 'variableName', 'heading', 'keyword'] as const).map((name) => ({
        tag: tags[name],
        class: `token-${name}`,
      })),
    ),
  ),
];

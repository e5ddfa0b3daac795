import { readFileSync } from 'node:fs';

const TOKEN = /%.*|0'(?:\\.|.)|'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|\w+|\s+|[-+*/\\^<>=~:.?@#&$]+|./g;
const WORD = /[\w'"]/;
const SYMBOL = /[-+*/\\^<>=~:.?@#&$]/;

function needsSpace(before, after) {
  // A bracket straight after a name would make that a functor, and a digit after a sign would make a number.
  if (after === '(' || after === '{') return !',(['.includes(before);
  if (before === '.' || (before === '-' && /\d/.test(after))) return true;
  return [WORD, SYMBOL].some((kind) => kind.test(before) && kind.test(after));
}

/** The same clauses without comments and needless layout, and with the variables of each named A, B and so on. */
export function compactProlog(text) {
  const names = new Map();
  let compact = '';
  let spaced = false;
  for (let [token] of text.matchAll(TOKEN)) {
    if (/^[%\s]/.test(token)) {
      spaced = compact !== '';
      continue;
    }
    if (/^[A-Z]|^_./.test(token)) {
      if (!names.has(token)) names.set(token, 'ABCDEFGHIJKLMNOPQRSTUVWXYZ'[names.size] ?? `V${names.size}`);
      token = names.get(token);
    }
    if (token === '.') names.clear();
    compact += spaced && needsSpace(compact.at(-1), token[0]) ? ` ${token}` : token;
    spaced = false;
  }
  return compact;
}

/** Minifiers leave strings alone, so this compacts the `text` of each library that is a plain template. */
export const compactPrologPlugin = {
  name: 'compact-prolog',
  setup(build) {
    build.onLoad({ filter: /builtins[\\/]dist[\\/]modules[\\/].*\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(/\btext: String\.raw ?`([^`]*)`/g, (whole, text) =>
        text.includes('${') ? whole : `text: ${JSON.stringify(compactProlog(text))}`,
      ),
    }));
  },
};

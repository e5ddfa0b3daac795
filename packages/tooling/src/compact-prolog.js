import { likeTogether } from './inline/like-together.js';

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

const LIBRARY =
  /(export )?const (\w+): LibrarySource = \{\s+name: '(.*)',\s+exports:\s+['`]([^'`{]*)['`],\s+text: String\.raw`((?:[^`$]|\$(?!\{))*)`,\s+\};/g;
const HELPER = /'\$\w+'/g;

/**
 * Minifiers leave strings alone, so this compacts each library whose text is a plain template. Helpers that only such
 * texts mention are numbered, and the libraries move to one module, where they compress better than amid code.
 */
export class LibraryTexts {
  static SPECIFIER = 'library-texts';

  /** `modules` has the source of every module that may mention a helper. */
  constructor(modules) {
    this.libraries = modules.flatMap((source) => [...source.matchAll(LIBRARY)]);
    const elsewhere = modules.map((source) => source.replace(LIBRARY, '$4')).join('');
    const mentioned = new Set(this.libraries.flatMap(([, , , , , text]) => text.match(HELPER) ?? []));
    this.helpers = [...mentioned].filter((helper) => !elsewhere.includes(helper.slice(1, -1)));
  }

  /** The module with its libraries imported. */
  without(source) {
    return source.replace(LIBRARY, (library, exported, local) => {
      const number = this.libraries.findIndex(([whole]) => whole === library);
      const imported = `import { library${number} as ${local} } from '${LibraryTexts.SPECIFIER}';`;
      return exported ? `${imported} export { ${local} };` : imported;
    });
  }

  get module() {
    const numbered = (helper) => (this.helpers.includes(helper) ? `'$${this.helpers.indexOf(helper)}'` : helper);
    const pieces = this.libraries
      .map(([, , , name, exports, text]) => ({
        name,
        exports: exports.replace(/\s+/g, ' '),
        text: compactProlog(text).replace(HELPER, numbered),
      }))
      .map((library, index) => ({ text: `export const library${index} = ${JSON.stringify(library)};\n` }));
    return likeTogether(pieces)
      .map(({ text }) => text)
      .join('');
  }
}

import { Compound, Float, Variable, type Term } from 'tabulog';

/** An array that is being written. */
interface OpenArray {
  readonly items: readonly Term[];
  readonly end: string;
  next: number;
}

/** The JSON for a term of any depth. What JSON has no exact value for becomes an object that says what it is. */
export function termToJson(root: Term, names: ReadonlyMap<Variable, string>): string {
  let json = '';
  const open: OpenArray[] = [{ items: [root], end: '', next: 0 }];
  for (let array = open.at(-1); array; array = open.at(-1)) {
    if (array.next === array.items.length) {
      json += array.end;
      open.pop();
      continue;
    }
    if (array.next > 0) json += ',';
    const term = array.items[array.next++];
    if (term instanceof Compound) {
      json += `{"name":${JSON.stringify(term.name)},"args":[`;
      open.push({ items: term.args, end: ']}', next: 0 });
    } else if (term instanceof Variable) {
      json += JSON.stringify({ variable: names.get(term) });
    } else if (term instanceof Float || typeof term !== 'object') {
      json += atomicToJson(term);
    } else {
      json += '[';
      open.push({ items: term, end: ']', next: 0 });
    }
  }
  return json;
}

function atomicToJson(term: string | number | bigint | Float): string {
  if (typeof term === 'bigint') return `{"integer":"${String(term)}"}`;
  if (typeof term === 'string' || Number.isSafeInteger(term)) return JSON.stringify(term);
  const value = term instanceof Float ? term.value : term;
  if (!Number.isFinite(value)) return `{"float":"${String(value)}"}`;
  const digits = Object.is(value, -0) ? '-0' : String(value);
  return /[.e]/.test(digits) ? digits : `${digits}.0`;
}

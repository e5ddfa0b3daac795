import { Compound, Float, Variable, type Term } from 'tabulog';

const enum Kind {
  Atom = 1,
  Integer,
  Float,
  Variable,
  Compound,
  List,
}

/** Two lanes of multiplying and folding, with the odd constants of MurmurHash3's last step. */
const LOW_MULTIPLIER = 0x85ebca6b;
const HIGH_MULTIPLIER = 0xc2b2ae35;
/** With the 32 of the low lane, these leave a double one bit to spare. */
const HIGH_BITS = 20;

/** Gives terms 52-bit hashes that are the same for variants, in any process. */
export class Fingerprinter {
  private low = 0;
  private high = 0;

  of(root: Term): number {
    this.low = HIGH_MULTIPLIER;
    this.high = LOW_MULTIPLIER;
    let variables: Map<Variable, number> | undefined;
    const waiting = [root];
    for (let term = waiting.pop(); term !== undefined; term = waiting.pop()) {
      if (term instanceof Variable) {
        variables ??= new Map();
        if (!variables.has(term)) variables.set(term, variables.size);
        this.addText(Kind.Variable, String(variables.get(term)));
      } else if (term instanceof Float) {
        this.addText(Kind.Float, Object.is(term.value, -0) ? '-0' : String(term.value));
      } else if (typeof term !== 'object') {
        this.addText(typeof term === 'string' ? Kind.Atom : numberKind(term), String(term));
      } else {
        const parts = term instanceof Compound ? term.args : term;
        if (term instanceof Compound) this.addText(Kind.Compound, term.name);
        else this.add(Kind.List);
        this.add(parts.length);
        for (const part of parts) waiting.push(part);
      }
    }
    return (this.high >>> (32 - HIGH_BITS)) * 2 ** 32 + (this.low >>> 0);
  }

  private addText(kind: Kind, text: string): void {
    this.add(kind);
    for (let at = 0; at < text.length; at++) this.add(text.charCodeAt(at));
    this.add(~text.length);
  }

  private add(word: number): void {
    const low = Math.imul(this.low ^ word, LOW_MULTIPLIER);
    const high = Math.imul(this.high + low, HIGH_MULTIPLIER);
    this.high = high ^ (high >>> 16);
    this.low = (low ^ (low >>> 13)) + this.high;
  }
}

function numberKind(value: number | bigint): Kind {
  return typeof value === 'bigint' || Number.isSafeInteger(value) ? Kind.Integer : Kind.Float;
}

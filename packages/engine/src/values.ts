import { Compound, Float, Variable, isList, type Term } from '@tabulog/terms';

/** Past this depth, a walk starts to watch for cycles. */
const SUSPECT_DEPTH = 1 << 12;
/** Generous guesses at what V8 spends. */
const SLOT_BYTES = 24;
const CONTAINER_BYTES = 224;

function isLeaf(value: unknown): boolean {
  const type = typeof value;
  return (
    type === 'string' ||
    type === 'number' ||
    type === 'bigint' ||
    value instanceof Variable ||
    (value instanceof Float && typeof value.value === 'number')
  );
}

function partsOf(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  if (value instanceof Compound && typeof value.name === 'string' && Array.isArray(value.args)) return value.args;
  const shown =
    typeof value === 'function'
      ? 'a function'
      : typeof value === 'object' && value
        ? `an object (${Object.prototype.toString.call(value).slice(8, -1)})`
        : String(value);
  throw new TypeError(
    `${shown} is not a Prolog term; use a string, a number, a bigint, an array, a Compound, a Float or a Variable`,
  );
}

/** Throws a `TypeError` unless every value is a term. */
export function checkTerms(values: readonly unknown[]): readonly Term[] {
  let index = 0;
  while (index < values.length && isLeaf(values[index])) index++;
  if (index < values.length) checkNested(values);
  return values as readonly Term[];
}

function checkNested(values: readonly unknown[]): void {
  const path = [{ parts: values, next: 0 }];
  const onPath = new Set<unknown>();
  for (let step = path.at(-1); step; step = path.at(-1)) {
    if (step.next === step.parts.length) {
      onPath.delete(path.pop()?.parts);
      continue;
    }
    const value = step.parts[step.next++];
    if (isLeaf(value)) continue;
    const parts = partsOf(value);
    if (onPath.has(parts)) throw new TypeError('a value that contains itself is not a Prolog term');
    if (path.push({ parts, next: 0 }) > SUSPECT_DEPTH) onPath.add(parts);
  }
}

/** Roughly what some plain terms take on the JavaScript heap, along with the object that holds them. */
export function weigh(terms: readonly Term[]): number {
  let bytes = 0;
  const waiting = [terms];
  for (let parts = waiting.pop(); parts; parts = waiting.pop()) {
    bytes += CONTAINER_BYTES + parts.length * SLOT_BYTES;
    for (const part of parts) {
      if (typeof part === 'string') bytes += part.length;
      else if (typeof part === 'bigint') bytes += part.toString(16).length / 2;
      else if (part instanceof Compound) waiting.push(part.args);
      else if (isList(part)) waiting.push(part);
    }
  }
  return Math.ceil(bytes);
}

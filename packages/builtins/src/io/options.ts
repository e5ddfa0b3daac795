import { Tag, decodeTerm, domainError, instantiationError, isRef, tagOf, type Cell, type Heap } from '@tabulog/terms';
import { expectList } from '../arguments.js';

/** Takes the value of an option, and says whether it is allowed. */
export type OptionHandler = (value: Cell) => boolean;

/** Gives the value of each `name(Value)` in a list to its handler. Any other element is outside `domain`. */
export function readOptions(
  heap: Heap,
  list: Cell,
  domain: string,
  handlers: Readonly<Record<string, OptionHandler>>,
): void {
  const { symbols } = heap;
  const options = expectList(heap, list);
  if (options.some(isRef)) throw instantiationError();
  for (const option of options) {
    const isUnary = tagOf(option) === Tag.Structure && heap.arityOf(option) === 1;
    const name = isUnary ? symbols.atomName(symbols.nameOf(heap.functorOf(option))) : '';
    if (!Object.hasOwn(handlers, name) || !handlers[name](heap.argument(option, 0))) {
      throw domainError(domain, decodeTerm(heap, option));
    }
  }
}

export function atomOption(heap: Heap, take: (name: string) => boolean): OptionHandler {
  return (value) => {
    if (isRef(value)) throw instantiationError();
    return tagOf(value) === Tag.Atom && take(heap.symbols.atomName(value));
  };
}

export function choiceOption<const Choice extends string>(
  heap: Heap,
  choices: readonly Choice[],
  take: (choice: Choice) => unknown,
): OptionHandler {
  return atomOption(heap, (name) => {
    const choice = choices.find((candidate) => candidate === name);
    if (choice !== undefined) take(choice);
    return choice !== undefined;
  });
}

export function booleanOption(heap: Heap, take: (value: boolean) => unknown): OptionHandler {
  return choiceOption(heap, ['true', 'false'], (choice) => take(choice === 'true'));
}

export function naturalOption(heap: Heap, limit: number, take: (value: number) => unknown): OptionHandler {
  return (value) => {
    if (isRef(value)) throw instantiationError();
    const number = tagOf(value) === Tag.Small ? Number(heap.symbols.integerValue(value)) : -1;
    const isAllowed = number >= 0 && number <= limit;
    if (isAllowed) take(number);
    return isAllowed;
  };
}

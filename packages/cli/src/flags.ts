import { parseArgs } from 'node:util';

/** The command line cannot be carried out as written. */
export class UsageError extends Error {}

export type FlagTable = Readonly<
  Record<string, { readonly type: 'string' | 'boolean'; readonly short?: string; readonly multiple?: boolean }>
>;

/** A command line, checked against a table of flags. */
export class Flags {
  readonly positionals: string[] = [];
  /** In the order given. A switch has the empty value. */
  readonly given: { readonly name: string; readonly value: string }[] = [];

  constructor(args: readonly string[], table: FlagTable) {
    // Strict mode would refuse a goal that starts with a minus sign, and words its errors for programmers.
    const { tokens } = parseArgs({ args: [...args], options: table, strict: false, tokens: true });
    for (const token of tokens) {
      if (token.kind === 'positional') this.positionals.push(token.value);
      if (token.kind !== 'option') continue;
      const { name, rawName, value, inlineValue } = token;
      if (!Object.hasOwn(table, name)) throw new UsageError(`unknown option ${rawName}${suggest(name, table)}`);
      const { type, multiple } = table[name];
      if (type === 'boolean' && value !== undefined) throw new UsageError(`${rawName} takes no value`);
      if (type === 'string' && (!value || (!inlineValue && /^(--[a-z][a-z-]*|-[a-z])$/.test(value)))) {
        throw new UsageError(`${rawName} needs a value`);
      }
      const earlier = multiple ? undefined : this.value(name);
      if (earlier && earlier !== value) throw new UsageError(`${rawName} is given as both ${earlier} and ${value}`);
      this.given.push({ name, value: value ?? '' });
    }
  }

  has(name: string): boolean {
    return this.value(name) !== undefined;
  }

  value(name: string): string | undefined {
    return this.values(name).at(0);
  }

  values(name: string): string[] {
    return this.given.filter((flag) => flag.name === name).map(({ value }) => value);
  }

  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const value = this.value(name);
    const choice = choices.find((each) => each === value);
    if (choice !== value) throw new UsageError(`--${name} must be one of ${choices.join(', ')}, not ${value}`);
    return choice;
  }

  positiveNumber(name: string, unit: string): number | undefined {
    const value = this.value(name);
    if (value === undefined) return undefined;
    if (Number(value) > 0) return Number(value);
    throw new UsageError(`--${name} must be a positive number of ${unit}, not ${value}`);
  }
}

const SHARED_PREFIX = 3;

function suggest(unknown: string, table: FlagTable): string {
  if (unknown.length < SHARED_PREFIX) return '';
  const stem = (name: string): string => name.replace(/^no-?/, '').slice(0, SHARED_PREFIX);
  const near = Object.keys(table).filter((name) => stem(name) === stem(unknown));
  return near.length === 0 ? '' : `; did you mean ${near.map((name) => `--${name}`).join(' or ')}?`;
}

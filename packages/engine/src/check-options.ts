/** What an option may hold: a test, and how to say it in a message. */
export type Rule = readonly [accepts: (value: unknown) => boolean, expected: string];

export const BOOLEAN: Rule = [(value): boolean => typeof value === 'boolean', 'true or false'];
export const STRING: Rule = [(value): boolean => typeof value === 'string', 'a string'];
export const FUNCTION: Rule = [(value): boolean => typeof value === 'function', 'a function'];
export const OBJECT: Rule = [(value): boolean => typeof value === 'object' && value !== null, 'an object'];
export const FUNCTIONS: Rule = [
  (value): boolean => Array.isArray(value) && value.every(FUNCTION[0]),
  'an array of functions',
];

export function objectWith(method: string, expected: string): Rule {
  return [(value): boolean => OBJECT[0](value) && method in (value as object), expected];
}

/** Rejects an option that is unknown or holds the wrong kind of value. `undefined` stands for the default. */
export function checkOptions<Options extends object>(
  options: Options,
  rules: Readonly<Record<keyof Options, Rule>>,
  kind = 'option',
): void {
  if (!OBJECT[0](options)) throw new TypeError(`the ${kind}s must be given as an object`);
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      throw new TypeError(`unknown ${kind} '${name}'; the ${kind}s are ${Object.keys(rules).join(', ')}`);
    }
    const [accepts, expected] = rules[name as keyof Options];
    if (value !== undefined && !accepts(value)) throw new TypeError(`the ${kind} '${name}' must be ${expected}`);
  }
}

export function isObject(value: unknown): value is object {
  return OBJECT[0](value);
}

export function requireString(value: unknown, what: string): void {
  if (typeof value !== 'string') throw new TypeError(`${what} must be a string`);
}

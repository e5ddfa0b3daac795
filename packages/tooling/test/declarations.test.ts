import { expect, test } from 'vitest';
import { markTypes, narrow, outline, withoutInternals } from '../src/declarations.js';

const CLASS = `export declare class Query {
    private readonly runtime;
    /** A secret. */
    private open;
    constructor(runtime: Runtime);
    /** The first answer. */
    first(): Answer;
}
`;

test('a class that users cannot construct loses its constructor and all but one private member', () => {
  expect(narrow(CLASS, new Set())).toBe(
    'export declare class Query {\n    private readonly runtime;\n    /** The first answer. */\n    first(): Answer;\n}\n',
  );
  expect(narrow(CLASS, new Set(['Query']))).toContain('constructor(runtime: Runtime);');
});

test.each([
  [
    'class A {\n  /** Why. @internal */\n  a(): B;\n  /** Kept. */\n  b: C;\n}',
    'class A {\n  /** Kept. */\n  b: C;\n}',
  ],
  ['interface A {\n  a: B;\n  /** @internal */\n  b: C;\n}', 'interface A {\n  a: B;\n}'],
  ['enum A {\n  /** @internal */\n  B = 0,\n  C = 1\n}', 'enum A {\n  C = 1\n}'],
  ["export { a } from './a.js';\n/** @internal */\nexport { b } from './b.js';", "export { a } from './a.js';"],
])('what is marked internal is not published: %j', (code, published) => {
  expect(withoutInternals(code)).toBe(published);
});

test('a const enum is published as an ordinary one', () => {
  expect(narrow('export declare const enum Tag {\n    Ref = 0\n}', new Set())).toMatch(/^export declare enum Tag/);
});

test('only what exists at run time is exported as a value', () => {
  expect(markTypes('export { Engine, make as create };\nexport type { Answer };', new Set(['create']))).toBe(
    'export { type Engine, make as create };\nexport type { Answer };',
  );
});

test('a report shows signatures and nothing else', () => {
  expect(outline(CLASS)).toBe(
    'export declare class Query {\n    constructor(runtime: Runtime);\n    first(): Answer;\n}\n',
  );
});

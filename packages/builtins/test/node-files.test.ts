import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { nodeFiles } from '@tabulog/builtins/node';
import { writeTerm } from '@tabulog/syntax';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';

const files = nodeFiles();
let folder;
const at = (...names) => join(folder, ...names);

beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), 'tabulog-files-'));
});
afterEach(() => {
  fs.rmSync(folder, { recursive: true });
});

function formalOf(action) {
  try {
    action();
  } catch (error) {
    return writeTerm(error.term.args[0]).replace(folder, 'DIR');
  }
  return 'no error';
}

describe('nodeFiles', () => {
  it('resolves against the folder of another file, or the working folder', () => {
    expect(files.resolve('../b.pl', at('sub', 'a.pl'))).toBe(at('b.pl'));
    expect(files.resolve('b.pl')).toBe(resolve('b.pl'));
  });

  it('writes, appends and reads', () => {
    for (const [text, append] of [
      ['lost', false],
      ['a', false],
      ['b', true],
    ]) {
      const file = files.openForWriting(at('f'), append);
      file.write(Buffer.from(text));
      file.close();
    }
    expect(Buffer.from(files.read(at('f'))).toString()).toBe('ab');
    expect([at('f'), folder, at('g'), at('f', 'g')].map((path) => files.isFile(path))).toEqual([
      true,
      false,
      false,
      false,
    ]);
  });

  it('replaces a file without touching what a reader has open', () => {
    files.replace(at('f'), Buffer.from('old'));
    const reader = fs.openSync(at('f'), 'r');
    files.replace(at('f'), Buffer.from('new'));
    expect(fs.readFileSync(reader, 'utf8')).toBe('old');
    fs.closeSync(reader);
    expect(fs.readFileSync(at('f'), 'utf8')).toBe('new');
    expect(fs.readdirSync(folder)).toEqual(['f']);
  });

  it('keeps links and permissions when it replaces', () => {
    fs.writeFileSync(at('f'), 'old', { mode: 0o600 });
    fs.symlinkSync(at('f'), at('link'));
    files.replace(at('link'), Buffer.from('new'));
    expect(fs.readFileSync(at('f'), 'utf8')).toBe('new');
    expect(fs.statSync(at('f')).mode & 0o777).toBe(0o600);
  });

  it('leaves the old file and no copy when a replacement fails', () => {
    fs.writeFileSync(at('f'), 'old');
    expect(() => files.replace(at('f'), undefined)).toThrow();
    expect(fs.readFileSync(at('f'), 'utf8')).toBe('old');
    expect(fs.readdirSync(folder)).toEqual(['f']);
  });

  it.each([
    [() => files.read(at('none')), 'existence_error(source_sink,DIR/none)'],
    [() => files.read(folder), 'permission_error(open,source_sink,DIR)'],
    [() => files.read(at('x'.repeat(300))), 'representation_error(max_path_length)'],
    [() => files.read(at('\0')), 'domain_error(source_sink,DIR/\0)'],
    [() => files.openForWriting(at('none', 'f'), false), 'existence_error(source_sink,DIR/none/f)'],
    [() => files.openForWriting(folder, true), 'permission_error(open,source_sink,DIR)'],
    [() => files.replace(at('none', 'f'), Buffer.from('')), 'existence_error(source_sink,DIR/none/f)'],
    [() => files.replace(folder, Buffer.from('')), 'permission_error(open,source_sink,DIR)'],
  ])('raises an ISO error, case %#', (action, formal) => {
    expect(formalOf(action)).toBe(formal);
  });
});

import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { listPackages, root } from '../src/workspace.js';

const pages = [root, join(root, 'docs'), ...listPackages().map(({ folder }) => folder)].flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name)),
);

function proseOf(page: string) {
  return readFileSync(page, 'utf8').replace(/^```.*?^```/gms, '');
}

/** The anchors that GitHub gives to the headings. A repeated one gets a number. */
function anchorsOf(page: string) {
  const names = [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
  return names.map((name, at) => {
    const earlier = names.slice(0, at).filter((other) => other === name).length;
    return earlier === 0 ? name : `${name}-${earlier}`;
  });
}

function relativeLinksOf(page: string) {
  const text = proseOf(page).replace(/`[^`\n]*`/g, '');
  return [...text.matchAll(/(?:\]\(|\b(?:src|href)=")([^\s)"]+)/g)]
    .map(([, link]) => link)
    .filter((link) => !/^[a-z]+:/.test(link));
}

function resolves(page: string, link: string) {
  const [path, anchor] = link.split('#');
  const target = path === '' ? page : join(dirname(page), path);
  return existsSync(target) && (!anchor || !target.endsWith('.md') || anchorsOf(target).includes(anchor));
}

test('a missing file or heading is noticed', () => {
  const page = join(root, 'docs', 'contributing.md');
  expect(relativeLinksOf(page)).toContain('playground.md');
  expect(['#commands', '#nowhere', 'nowhere.md'].map((link) => resolves(page, link))).toEqual([true, false, false]);
});

test('every relative link in the docs and READMEs leads somewhere', () => {
  const broken = pages.flatMap((page) =>
    relativeLinksOf(page)
      .filter((link) => !resolves(page, link))
      .map((link) => `${relative(root, page)}: ${link}`),
  );
  expect(broken).toEqual([]);
});

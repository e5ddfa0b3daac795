import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Page } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

export function launch() {
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM to its path.');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

export async function settled(page: Page) {
  await page.locator('.lane[data-status]:not([data-status=running])').nth(1).waitFor();
}

export async function choose(page: Page, control: string, label: string) {
  await page.getByLabel(control).selectOption({ label });
  await settled(page);
}

export async function start(page: Page, program: string, query: string) {
  await page.getByRole('textbox', { name: 'Program' }).fill(program);
  await page.getByRole('textbox', { name: 'Query' }).fill(query);
  await page.getByRole('button', { name: 'Run', exact: true }).click();
}

export async function run(page: Page, program: string, query: string) {
  await start(page, program, query);
  await settled(page);
}

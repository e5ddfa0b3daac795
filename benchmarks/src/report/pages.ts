/**
 * Draws the charts, and rewrites each marked place of the pages, from the recorded results.
 *
 *     <!-- generated: EXPERIMENT -->            its findings, chart and tables
 *     <!-- generated: EXPERIMENT findings -->   its findings alone
 *     <!-- generated: listing -->               the benchmarks by name
 *     <!-- generated: environments -->          the hardware, versions and dates
 *     <!-- end generated -->
 */
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { EXPERIMENTS, GROUPS } from '../catalogue.js';
import type { Experiment } from '../harness/experiment.js';
import { describeRow, groupBy, measuredRows, readRecorded } from '../harness/results.js';
import { inRepository } from '../paths.js';
import { drawChart } from './charts.js';
import { formatFindings, formatTable } from './tables.js';

const MARKED_PLACE = /(<!-- generated: (\S+)( findings)? -->)[^]*?(<!-- end generated -->)/g;
const GIGABYTE = 2 ** 30;

/** The text that each chart and page should have, by path. */
export async function renderPages(): Promise<Map<string, string>> {
  const files = new Map<string, string>();
  for (const { name, chart } of EXPERIMENTS) {
    if (chart) files.set(chartPath(name), drawChart(chart, measuredRows(readRecorded(name))));
  }
  const names = ['.', 'docs'].flatMap((folder) => readdirSync(inRepository(folder)).map((name) => `${folder}/${name}`));
  for (const path of names.filter((name) => name.endsWith('.md')).map(inRepository)) {
    const before = readFileSync(path, 'utf8');
    const after = before.replace(
      MARKED_PLACE,
      (_: string, opening: string, name: string, findings: string | undefined, closing: string) =>
        [opening, generate(name, findings !== undefined, path), closing].join('\n\n'),
    );
    if (after !== before) files.set(path, await format(after, { ...(await resolveConfig(path)), filepath: path }));
  }
  return files;
}

export async function writePages(): Promise<void> {
  for (const [path, text] of await renderPages()) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
}

function chartPath(experiment: string): string {
  return inRepository(`docs/charts/${experiment}.svg`);
}

function generate(name: string, isFindingsOnly: boolean, page: string): string {
  if (name === 'listing') return listing();
  if (name === 'environments') return environments();
  const experiment = EXPERIMENTS.find((each) => each.name === name);
  if (!experiment) throw new Error(`${page} marks a place for ${name}, which is no experiment`);
  return isFindingsOnly ? formatFindings(experiment, measuredRows(readRecorded(name))) : section(experiment, page);
}

function section(experiment: Experiment, page: string): string {
  const { name, chart, tables } = experiment;
  const results = readRecorded(name);
  const rows = measuredRows(results);
  const failed = results.measurements.filter(({ failure }) => failure);
  const isUnreliable = results.wasBusy && results.measurements.some(({ figures }) => figures?.processTime);
  return [
    ...(isUnreliable
      ? ['These times were recorded while the machine was busy with other work, and are only rough.']
      : []),
    ...(experiment.findings.length === 0 ? [] : [formatFindings(experiment, rows)]),
    ...(chart ? [`![${chart.title}](${relative(dirname(page), chartPath(name)).replaceAll('\\', '/')})`] : []),
    ...failed.map(({ row, variant, failure }) => `Failed: ${variant} on ${describeRow(row)}: \`${String(failure)}\``),
    `<details><summary>The figures, from <code>npm run bench -- ${name} --size ${results.size}</code></summary>`,
    ...tables.flatMap((table) => [`${table.title}:`, formatTable(table, rows)]),
    '</details>',
  ].join('\n\n');
}

function listing(): string {
  const lines = Object.entries(GROUPS).flatMap(([group, members]) =>
    members.map(({ name, title }) => `| \`${group}\` | \`${name}\` | ${title} |`),
  );
  return ['| group | name | what it measures |', '| --- | --- | --- |', ...lines].join('\n');
}

function environments(): string {
  const described = EXPERIMENTS.map(({ name }) => {
    const { environment, peers } = readRecorded(name);
    const { date, tabulog, node, system, processor, cores, memoryBytes } = environment;
    const hardware = `${processor}, ${String(cores)} cores, ${(memoryBytes / GIGABYTE).toFixed(0)} GB`;
    return { name, peers, text: `${date.split('T')[0]}: Tabulog ${tabulog}, Node ${node}, ${system}, ${hardware}` };
  });
  const groups = groupBy(described, ({ text }) => text);
  const lines = groups.map((group) => {
    const peers = [...new Set(group.flatMap((each) => each.peers))].map((peer) => `, ${peer}`).join('');
    const names = groups.length === 1 ? '' : ` (${group.map(({ name }) => `\`${name}\``).join(', ')})`;
    return `- ${group[0].text}${peers}${names}.`;
  });
  return lines.join('\n');
}

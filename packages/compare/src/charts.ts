import { barX, dot, plot, ruleX, text } from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import type { FinishedRow } from './comparison.js';
import { formatBytes, formatCount, formatMilliseconds, formatRatio } from './units.js';

export interface Chart {
  readonly title: string;
  readonly svg: string;
}

interface Measure {
  readonly title: string;
  readonly value: (row: FinishedRow) => number;
  readonly label: (row: FinishedRow) => string;
  readonly samples?: (row: FinishedRow) => readonly number[];
}

const MEASURES: readonly Measure[] = [
  {
    title: 'Time: the median, with a dot for each run',
    value: ({ milliseconds }) => milliseconds.median,
    label: ({ milliseconds, ratio }) =>
      formatMilliseconds(milliseconds.median) + (ratio === undefined ? '' : ` (${formatRatio(ratio)})`),
    samples: ({ milliseconds }) => milliseconds.samples,
  },
  {
    title: 'Table memory',
    value: ({ statistics }) => statistics.tableBytes,
    label: ({ statistics }) => formatBytes(statistics.tableBytes),
  },
  {
    title: 'Peak stack memory',
    value: ({ statistics }) => statistics.peakStackBytes,
    label: ({ statistics }) => formatBytes(statistics.peakStackBytes),
  },
  {
    title: 'Answers derived, new and repeated',
    value: ({ statistics }) => statistics.answers + statistics.repeatedAnswers,
    label: ({ statistics }) => formatCount(statistics.answers + statistics.repeatedAnswers),
  },
];

const COLOURS = { baseline: '#9aa5b1', agrees: '#5b9bd5', differs: '#d1495b', sample: '#1f2933' };
const SIZES = { width: 520, bar: 28, font: 13, character: 7, label: 120, longestMargin: 220 };

/** A bar chart of each measure that is not zero throughout. */
export function drawCharts(rows: readonly FinishedRow[], baseline: string): Chart[] {
  return MEASURES.filter(({ value }) => rows.some((row) => value(row) > 0)).map((measure) => ({
    title: measure.title,
    svg: drawBars(rows, baseline, measure),
  }));
}

function drawBars(rows: readonly FinishedRow[], baseline: string, { title, value, label, samples }: Measure): string {
  const builds = rows.map(({ build }) => build);
  const points = rows.flatMap((row) => samples?.(row).map((sample) => ({ build: row.build, sample })) ?? []);
  const end = (row: FinishedRow): number => Math.max(value(row), ...(samples?.(row) ?? []));
  const colour = ({ build, answers }: FinishedRow): string => {
    if (!answers.agrees) return COLOURS.differs;
    return build === baseline ? COLOURS.baseline : COLOURS.agrees;
  };
  const nameWidth = SIZES.character * (Math.max(...builds.map(({ length }) => length)) + 2);
  const chart = plot({
    document: parseHTML('<html></html>').document,
    ariaLabel: title,
    width: SIZES.width,
    height: SIZES.bar * rows.length,
    margin: 0,
    marginLeft: Math.min(nameWidth, SIZES.longestMargin),
    marginRight: SIZES.label,
    style: { fontSize: `${String(SIZES.font)}px` },
    x: { axis: null },
    y: { domain: builds, label: null, tickSize: 0, padding: 0.25 },
    color: { type: 'identity' },
    marks: [
      barX(rows, { x: value, y: 'build', fill: colour }),
      dot(points, { x: 'sample', y: 'build', r: 2, fill: COLOURS.sample }),
      text(rows, { x: end, y: 'build', text: label, textAnchor: 'start', dx: 7 }),
      ruleX([0], { stroke: COLOURS.baseline }),
    ],
  });
  return String(chart);
}

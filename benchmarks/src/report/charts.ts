import { dot, frame, gridX, gridY, line, link, plot, ruleX, text, axisX, axisY, axisFx } from '@observablehq/plot';
import type { Markish, PlotOptions } from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import type { Chart, Column } from '../harness/experiment.js';
import { describeRow, type MeasuredRow } from '../harness/results.js';
import { formatNumber, rowsOf } from './tables.js';

const INK = '#1f2933';
const PAPER = '#e07b00';
const FAINT = '#c3cad3';
const SERIES = ['#1565c0', '#c62828', '#2e7d32', '#6a1b9a'];
const SIZES = {
  width: 900,
  row: 24,
  font: 14,
  value: 12,
  title: 18,
  character: 7.6,
  top: 96,
  bottom: 58,
  right: 24,
  left: 80,
  inset: 34,
  lines: 440,
};
const LEGEND = { y: -52, gap: 34, titleY: -80, left: 16, labelGap: 9 };
/** A narrow range would make noise look like a difference. */
const HEADROOM = 1.25;
const PANELS = { paddingInner: 0.05, paddingOuter: 0 };
const AXIS_LABEL = { labelAnchor: 'center', labelArrow: 'none', labelOffset: 42 } as const;

interface Key {
  readonly label: string;
  readonly colour: string;
  readonly isHollow?: boolean;
}

/** A chart as an SVG file. It has a background of its own, so that it can be read on a dark page. */
export function drawChart(chart: Chart, all: readonly MeasuredRow[]): string {
  const rows = rowsOf(chart, all);
  const svg = plot({
    document: parseHTML('<html></html>').document,
    ariaLabel: chart.title,
    width: SIZES.width,
    marginTop: SIZES.top,
    marginBottom: SIZES.bottom,
    marginRight: SIZES.right,
    style: { fontSize: `${String(SIZES.font)}px`, background: 'white', color: INK },
    color: { type: 'identity' },
    ...(chart.lines ? lines(chart, chart.lines, rows) : dots(chart, rows)),
  });
  return `${String(svg).replace('<svg', '<svg xmlns="http://www.w3.org/2000/svg"')}\n`;
}

/** A panel for each column, in which each row has our value and the paper's. */
function dots({ title, axis, columns }: Chart, rows: readonly MeasuredRow[]): PlotOptions {
  const varying = Object.keys(rows[0].row).filter((key) => rows.some(({ row }) => row[key] !== rows[0].row[key]));
  const labels = rows.map(({ row }) => varying.map((key) => row[key]).join(', '));
  const points = rows.flatMap(({ row, figures }, index) =>
    columns.map(({ heading, value, paper }) => ({
      y: labels[index],
      fx: heading,
      here: value(figures, row),
      paper: paper?.(row) ?? NaN,
    })),
  );
  const scale = logarithmic([1, ...points.flatMap(({ here, paper }) => [here, paper])], columns.length);
  const marginLeft = LEGEND.left + SIZES.character * (Math.max(...labels.map(({ length }) => length)) + 2);
  const hasPaper = columns.some(({ paper }) => paper);
  const keys = [
    { label: 'Tabulog', colour: SERIES[0] },
    { label: 'the paper', colour: PAPER, isHollow: true },
  ];
  const at = { y: 'y', fx: 'fx' };
  const label = {
    ...at,
    x: 'here',
    text: ({ here }: { here: number }): string => formatNumber(here),
    fill: SERIES[0],
    stroke: 'white',
    fontSize: SIZES.value,
  };
  const isLeft = ({ here, paper }: { here: number; paper: number }): boolean => here < (hasPaper ? paper : 1);
  return {
    height: SIZES.top + SIZES.bottom + SIZES.row * (rows.length + 1),
    marginLeft,
    x: { type: 'log', domain: scale.domain, inset: SIZES.inset },
    y: { type: 'point', domain: labels, padding: 0.8 },
    fx: { domain: columns.map(({ heading }) => heading), ...PANELS },
    marks: [
      frame({ stroke: FAINT }),
      gridX(scale.ticks),
      axisX(scale.ticks, { text: String, label: axis, ...AXIS_LABEL }),
      axisY({ tickSize: 0, label: null }),
      axisFx({ label: null, fontWeight: 'bold' }),
      ruleX([1]),
      link(points, { ...at, x1: hasPaper ? 'paper' : (): number => 1, x2: 'here', stroke: FAINT, strokeWidth: 2 }),
      dot(points, { ...at, x: 'paper', r: 5.5, stroke: PAPER, strokeWidth: 2, fill: 'white' }),
      dot(points, { ...at, x: 'here', r: 4.5, fill: SERIES[0] }),
      text(points.filter(isLeft), { ...label, textAnchor: 'end', dx: -LEGEND.labelGap }),
      text(
        points.filter((point) => !isLeft(point)),
        { ...label, textAnchor: 'start', dx: LEGEND.labelGap },
      ),
      ...heading(title, hasPaper ? keys : [], marginLeft),
    ],
  };
}

/** A panel for each group of rows that differ only in `x`, with a line for each column. */
function lines(
  { title, axis, columns }: Chart,
  { x, isLogarithmic }: NonNullable<Chart['lines']>,
  rows: readonly MeasuredRow[],
): PlotOptions {
  const pointsOf = ({ value }: Column, index: number): { x: number; y: number; fx: string; colour: string }[] =>
    rows.map(({ row, figures }) => {
      const { [x]: position, ...others } = row;
      return { x: Number(position), y: value(figures, row), fx: describeRow(others), colour: SERIES[index] };
    });
  const points = columns.flatMap(pointsOf);
  const scale = logarithmic(
    points.map(({ y }) => y),
    1,
  );
  const marginLeft = SIZES.left;
  const at = { x: 'x', y: 'y', fx: 'fx' };
  const keys = columns.map(({ heading: label }, index) => ({ label, colour: SERIES[index] }));
  return {
    height: SIZES.lines,
    marginLeft,
    x: { type: isLogarithmic ? 'log' : 'linear', inset: 20 },
    y: { type: 'log', domain: scale.domain, inset: 14 },
    fx: { domain: [...new Set(points.map(({ fx }) => fx))], ...PANELS },
    marks: [
      frame({ stroke: FAINT }),
      gridY(scale.ticks),
      axisX([...new Set(points.map((point) => point.x))], { text: String, label: x, ...AXIS_LABEL }),
      axisY(scale.ticks, { text: String, label: axis, ...AXIS_LABEL, labelOffset: marginLeft - LEGEND.left }),
      axisFx({ label: null, fontWeight: 'bold' }),
      line(points, { ...at, stroke: 'colour', strokeWidth: 2.5 }),
      dot(points, { ...at, fill: 'colour', r: 4 }),
      ...heading(title, keys, marginLeft),
    ],
  };
}

/** The title and the legend, as marks, since the library would put them in HTML around the SVG. */
function heading(title: string, keys: readonly Key[], marginLeft: number): Markish[] {
  const corner = { frameAnchor: 'top-left', facet: 'super' } as const;
  let dx = LEGEND.left - marginLeft;
  const marks: Markish[] = [
    text([title], { ...corner, dx, dy: LEGEND.titleY, fontSize: SIZES.title, fontWeight: 'bold' }),
  ];
  for (const { label, colour, isHollow } of keys) {
    const style = { r: 5, stroke: colour, strokeWidth: 2, fill: isHollow ? 'white' : colour };
    marks.push(dot([0], { ...corner, ...style, dx: dx + style.r, dy: LEGEND.y + SIZES.font / 2 }));
    marks.push(text([label], { ...corner, dx: dx + 3.5 * style.r, dy: LEGEND.y }));
    dx += LEGEND.gap + SIZES.character * label.length;
  }
  return marks;
}

/** The range of the values, and as many round ticks as one of so many panels has room for. */
function logarithmic(values: readonly number[], panels: number): { domain: number[]; ticks: number[] } {
  const drawn = values.filter((value) => value > 0 && Number.isFinite(value));
  const [least, most] = [Math.min(...drawn) / HEADROOM, Math.max(...drawn) * HEADROOM];
  const within = (steps: readonly number[]): number[] =>
    Array.from({ length: 16 }, (_, index) => steps.map((step) => Number(`${String(step)}e${String(index - 7)}`)))
      .flat()
      .filter((tick) => tick >= least && tick <= most);
  const choices = [[1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]].map(within);
  return { domain: [least, most], ticks: choices.find(({ length }) => length <= 3 + 7 / panels) ?? within([1]) };
}

import { COST_COLUMNS, COUNTER_COLUMNS, type Column } from './columns.js';
import { finishedRows, type Comparison, type ProgramPart, type Row } from './comparison.js';
import { describeAnswers, describeEnvironment, describeMethod, describeTroubles } from './remarks.js';

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1f2933; background: white; max-width: 1080px; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.6rem; margin-bottom: 0.5rem; overflow-wrap: anywhere; }
h2 { font-size: 1.15rem; margin: 2rem 0 0.5rem; }
h3, figcaption { font-size: 1rem; font-weight: 600; margin: 0 0 0.5rem; }
code, pre { font-family: ui-monospace, 'DejaVu Sans Mono', monospace; }
pre { font-size: 13px; background: #f5f7fa; padding: 0.75rem 1rem; max-height: 24rem; overflow: auto; }
.verdict { border-left: 4px solid #3f9142; background: #f5f7fa; padding: 0.5rem 1rem; white-space: pre-wrap; overflow-wrap: anywhere; }
.verdict.bad { border-color: #d1495b; }
.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(440px, 100%), 1fr)); gap: 1.75rem 2rem; margin-top: 1.75rem; }
figure { margin: 0; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; white-space: nowrap; }
th, td { padding: 0.25rem 0.75rem; text-align: right; border-bottom: 1px solid #e4e7eb; }
th:first-child, td[colspan] { text-align: left; }
tbody th { font-weight: normal; }
tr.bad { color: #b3263a; }
.note { color: #616e7c; }
`;

/** A page with charts that needs no other file, no script and no network. */
export async function toHtml(comparison: Comparison): Promise<string> {
  // The charting library is slow to load, and only this needs it.
  const { drawCharts } = await import('./charts.js');
  const { query, rows, agree, baseline, environment, program } = comparison;
  const finished = finishedRows(comparison);
  const figures = drawCharts(finished, baseline).map(
    ({ title, svg }) => `<figure><figcaption>${escape(title)}</figcaption>${svg}</figure>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Tabulog builds compared on ${escape(query)}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>Builds compared on <code>${escape(query)}</code></h1>
<p class="verdict${agree && finished.length > 0 ? '' : ' bad'}">${escape(describeAnswers(comparison).join('\n'))}</p>
<div class="charts">${figures.join('\n')}</div>
<h2>Time and memory</h2>
${table(rows, COST_COLUMNS)}
<p class="note">${escape(describeMethod(comparison))}</p>
${describeTroubles(comparison)
  .map((trouble) => `<pre>${escape(trouble)}</pre>`)
  .join('\n')}
<h2>Counters</h2>
${table(finished, COUNTER_COLUMNS)}
<h2>Program</h2>
${program.map(listing).join('\n')}
<p class="note">${escape(`${describeEnvironment(environment)} Measured ${environment.date}.`)}</p>
</body>
</html>
`;
}

function table(rows: readonly Row[], columns: readonly Column[]): string {
  const headings = ['build', ...columns.map(({ heading }) => heading)].map((heading) => `<th>${heading}</th>`);
  const lines = rows.map((row) => {
    const cells =
      row.status === 'finished'
        ? columns.map(({ cell }) => `<td>${escape(cell(row))}</td>`).join('')
        : `<td colspan="${String(columns.length)}">${row.status}</td>`;
    const isGood = row.status === 'finished' && row.answers.agrees;
    return `<tr${isGood ? '' : ' class="bad"'}><th>${escape(row.build)}</th>${cells}</tr>`;
  });
  return `<div class="scroll"><table><thead><tr>${headings.join('')}</tr></thead><tbody>\n${lines.join('\n')}\n</tbody></table></div>`;
}

function listing({ name, excerpt, isCutShort }: ProgramPart): string {
  const body = excerpt === undefined ? '<p class="note">A binary image.</p>' : `<pre>${escape(excerpt)}</pre>`;
  return `<h3>${escape(name)}${isCutShort ? ' (the beginning)' : ''}</h3>${body}`;
}

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${String(character.charCodeAt(0))};`);
}

// Usage: api-reports.js [--check]
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { ensureBuilt } from '../src/set-up.js';
import { root } from '../src/workspace.js';

await ensureBuilt();
const { outline, publishedDeclarations } = await import('../src/declarations.js');
const { publicPackages } = await import('../src/stage.js');

for (const current of publicPackages()) {
  const files = [...(await publishedDeclarations(current))].sort(([left], [right]) => (left < right ? -1 : 1));
  const sections = files.map(([name, code]) => `## ${name}\n\n\`\`\`ts\n${outline(code)}\`\`\`\n`);
  const heading = `# The public API of ${current.manifest.name}\n\nWritten by \`npm run api\`.\n`;
  const report = [heading, ...sections].join('\n');
  const path = join(current.folder, 'api-report.md');
  if (existsSync(path) && readFileSync(path, 'utf8') === report) continue;
  if (process.argv.includes('--check')) {
    console.error(`${relative(root, path)} is out of date. If the change is meant, run \`npm run api\` and commit it.`);
    process.exitCode = 1;
  } else {
    writeFileSync(path, report);
    console.log(`Wrote ${relative(root, path)}`);
  }
}

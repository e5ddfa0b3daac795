// Usage: check-imports.js [WORKSPACE]
import { checkImports } from '../src/check-imports.js';
import { root } from '../src/workspace.js';

const problems = checkImports(process.argv[2] ?? root);
for (const problem of problems) console.error(problem);
if (problems.length > 0) process.exitCode = 1;
else console.log('All imports are allowed.');

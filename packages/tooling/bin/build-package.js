// Builds the package in the working folder alone: turbo has built its dependencies.
import { bundleAll, removeOrphans, tsc } from '../src/build.js';
import { projectsOf, readPackage } from '../src/workspace.js';

const current = readPackage(process.cwd());
removeOrphans(current);
const built = projectsOf(current).every((project) => tsc('--project', project)) && (await bundleAll([current]));
process.exitCode = built ? 0 : 1;

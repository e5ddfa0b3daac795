// Builds the package in the working folder alone: turbo has built its dependencies.
import { bundleAll, removeOrphans, tsc } from '../src/build.js';
import { bundleCommand } from '../src/bundle-command.js';
import { projectsOf, readPackage } from '../src/workspace.js';

const current = readPackage(process.cwd());
removeOrphans(current);
const built = projectsOf(current).every((project) => tsc('--project', project)) && (await bundleAll([current]));
if (built && current.id === 'cli') await bundleCommand();
process.exitCode = built ? 0 : 1;

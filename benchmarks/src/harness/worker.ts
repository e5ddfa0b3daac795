/** Usage: worker.js EXPERIMENT SIZE TRIAL... Measures engine tasks of one build, and prints a line of JSON for each. */
import { EXPERIMENTS } from '../catalogue.js';
import { measureEngineTask } from './engine-task.js';
import type { EngineTask, Experiment, Size } from './experiment.js';
import { attempt } from './results.js';

const [name, size, ...indexes] = process.argv.slice(2) as [string, Size, ...string[]];
const experiment = EXPERIMENTS.find((each) => each.name === name) as Experiment;
const trials = experiment.trials(size);
for (const index of indexes) {
  const task = trials[Number(index)] as EngineTask;
  console.log(JSON.stringify(attempt(() => measureEngineTask(task, size, !experiment.isUntimed))));
}

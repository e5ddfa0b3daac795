import { Bench, type BenchOptions } from 'tinybench';
import type { EngineTask, Size } from './experiment.js';
import { createSubject } from './subjects.js';

const MICROSECONDS_PER_MILLISECOND = 1000;
/** A goal that took this long has warmed up in its first run. */
const WARM_MILLISECONDS = 1000;

const EFFORT: Record<Size, BenchOptions> = {
  smoke: { warmup: false, time: 0, iterations: 1 },
  quick: { warmupTime: 200, warmupIterations: 1, time: 120, iterations: 3 },
  paper: { warmupTime: 500, warmupIterations: 1, time: 1000, iterations: 3 },
};

/** Unlike the elapsed time, this leaves out the time that other processes take. */
function processorMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / MICROSECONDS_PER_MILLISECOND;
}

/**
 * Gives the median time of each phase, its margin of error in percent, and the engine's statistics after the first run.
 * @throws if the answers are not those expected.
 */
export function measureEngineTask(task: EngineTask, size: Size, isTimed: boolean): Record<string, number> {
  const subject = createSubject(task.build);
  const phases = Object.entries(task.phases);
  const exhausting = (name: string, goal = 'true'): string => `${name}(_) :- ${goal}, fail.\n${name}(done).`;
  subject.consult(
    [
      task.program(),
      exhausting('prepare_trial', task.prepare),
      ...phases.flatMap(([name, { goal, reset }]) => [
        exhausting(`run_${name}`, goal),
        exhausting(`reset_${name}`, reset),
      ]),
      `check_trial(R) :- ${task.check.goal}.`,
    ].join('\n'),
  );
  subject.caller('prepare_trial')();

  let statistics: Record<string, number> | undefined;
  const times: Record<string, number> = {};
  for (const [name] of phases) {
    const [run, reset] = [subject.caller(`run_${name}`), subject.caller(`reset_${name}`)];
    const start = processorMilliseconds();
    run();
    const warmup = processorMilliseconds() - start < WARM_MILLISECONDS;
    statistics ??= subject.statistics();
    if (!isTimed) continue;
    const bench = new Bench({ warmup, ...EFFORT[size], now: processorMilliseconds, throws: true });
    const [{ result }] = bench.add(name, run, { async: false, beforeEach: () => void reset() }).runSync();
    if (result.state !== 'completed') throw new Error(`the phase ${name} is ${result.state}`);
    times[name] = result.latency.p50;
    times[`${name}Margin`] = result.latency.rme;
  }

  const [found, expected] = [subject.caller('check_trial')(), task.check.expected()].map((each) =>
    JSON.stringify(each),
  );
  if (found !== expected) throw new Error(`wrong answers: the check gives ${found}, not ${expected}`);
  return { ...times, ...statistics };
}

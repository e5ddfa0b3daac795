import type { Statistics } from 'tabulog';

const NAME_WIDTH = 20;
const BYTES_PER_KILOBYTE = 1024;
const MICROSECONDS_PER_MILLISECOND = 1000;

/** A line for each counter, under its name in the API, and then what the whole process has used. */
export function formatStatistics(statistics: Statistics): string {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const figures = {
    ...statistics,
    peakProcessBytes: maxRSS * BYTES_PER_KILOBYTE,
    cpuMilliseconds: (userCPUTime + systemCPUTime) / MICROSECONDS_PER_MILLISECOND,
    wallMilliseconds: performance.now(),
  };
  return Object.entries(figures)
    .map(([name, value]) => `${`${name}:`.padEnd(NAME_WIDTH)} ${String(Math.round(value))}`)
    .join('\n');
}

import type { Job } from '../report.js';
import { evaluate } from './evaluate.js';

addEventListener('message', ({ data }: MessageEvent<Job>) => {
  evaluate(data, (report) => postMessage(report)).catch(reportError);
});

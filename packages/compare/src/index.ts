/** The result of comparing builds, and the ways to show it. `compare` itself is in the `/node` entry. */
export type {
  AnswerCheck,
  Comparison,
  Environment,
  FinishedRow,
  ProgramPart,
  Row,
  Timing,
  UnfinishedRow,
} from './comparison.js';
export { toCsv } from './csv.js';
export { toHtml } from './html.js';
export { toText } from './text.js';

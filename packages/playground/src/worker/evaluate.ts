import { Halt, PrologSyntaxError, QueryError, createEngine, type Diagnostic, type Engine } from 'tabulog';
import { extraLibraries } from 'tabulog/libraries';
import { SCHEDULERS } from '../builds.js';
import type { Job, Problem, Report, ShownAnswer } from '../report.js';
import { shorten } from '../text.js';
import { Recorder } from './recorder.js';
import { summarise, type Tabling } from './tables.js';
import { bindingsText } from './terms.js';

const MEGABYTES = 512;
const PROGRESS_MILLISECONDS = 200;
const SHOWN = { answers: 100, problems: 50, output: 5000, message: 1000 };

/** One engine running one job. */
class Evaluation {
  private readonly engine: Engine;
  private tabling!: Tabling;
  private readonly problems: Problem[] = [];
  private readonly answers: ShownAnswer[] = [];
  private readonly counts = { true: 0, undefined: 0 };
  private output = '';
  private hasErrors = false;
  private readonly startTime = performance.now();

  constructor(
    private readonly job: Job,
    private readonly send: (report: Report) => void,
  ) {
    const output = (text: string): void => {
      if (this.output.length <= SHOWN.output) this.output += text;
    };
    this.engine = createEngine({
      ...SCHEDULERS[job.scheduler].options,
      tables: job.tables,
      limits: { megabytes: MEGABYTES },
      output,
      errorOutput: output,
      onDiagnostic: (diagnostic) => this.addProblem('program', diagnostic),
      extensions: [extraLibraries, (_, tabling): void => void (this.tabling = tabling)],
    });
  }

  async run(): Promise<void> {
    const recorder = new Recorder(this.engine, this.tabling);
    const timer = setInterval(() => this.report({ status: 'running' }), PROGRESS_MILLISECONDS);
    let error: string | undefined;
    try {
      this.engine.consult(this.job.program, { file: 'program' });
      if (this.hasErrors) error = 'The program has errors, so the query was not run.';
      else await this.ask(recorder);
    } catch (thrown) {
      error = this.describe(thrown);
    }
    clearInterval(timer);
    if (error !== undefined && this.engine.statistics.subgoals === 0) {
      this.report({ status: 'failed', error });
      return;
    }
    const recording = recorder.finish();
    const summary = recording ? undefined : summarise(this.tabling);
    this.report({ status: error === undefined ? 'done' : 'failed', error, recording, summary });
  }

  private async ask(recorder: Recorder): Promise<void> {
    const { engine, answers } = this;
    // A prompt that was pasted with the query is blanked, so that columns stay right.
    for await (const answer of engine.query(this.job.query.replace(/^(\s*)\?-/, '$1  '))) {
      const { truth } = answer;
      this.counts[truth]++;
      if (answers.length === SHOWN.answers) continue;
      const text = bindingsText(engine, answer);
      answers.push({ text, truth });
      recorder.addSolution(text, truth === 'undefined');
    }
  }

  private describe(thrown: unknown): string {
    if (thrown instanceof Halt) return `The program halted with status ${thrown.status}.`;
    if (thrown instanceof PrologSyntaxError) {
      this.addProblem('query', {
        severity: 'error',
        message: `syntax error: ${thrown.reason}`,
        position: thrown.position,
      });
      return 'The query has a syntax error.';
    }
    const message = shorten(thrown instanceof Error ? thrown.message : String(thrown), SHOWN.message);
    if (thrown instanceof QueryError && thrown.position) {
      this.addProblem('query', { severity: 'error', message, position: thrown.position });
    }
    return message;
  }

  private addProblem(source: Problem['source'], { severity, message, position: { line, column } }: Diagnostic): void {
    const isFirstError = severity === 'error' && !this.hasErrors;
    this.hasErrors ||= isFirstError;
    if (this.problems.length >= SHOWN.problems && !isFirstError) return;
    this.problems.push({ source, severity, message: shorten(message, SHOWN.message), line, column });
    // A later directive may never end.
    this.report({ status: 'running' });
  }

  private report(outcome: Pick<Report, 'status' | 'error' | 'recording' | 'summary'>): void {
    const { problems, answers, counts } = this;
    const output = shorten(this.output, SHOWN.output);
    const milliseconds = performance.now() - this.startTime;
    this.send({ ...outcome, problems, answers, counts, output, milliseconds, statistics: this.engine.statistics });
  }
}

/** Runs a job, with a report now and then and a last one at the end. */
export async function evaluate(job: Job, send: (report: Report) => void): Promise<void> {
  await new Evaluation(job, send).run();
}

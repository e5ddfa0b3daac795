import { Known, isCompound, isRef, payloadOf, type Cell } from '@tabulog/terms';
import { Frame, type Block, type Join, type JoinBatch, type Machine } from '@tabulog/wam';
import { JoinWriter, PARAMETER, type JoinCode } from './join-writer.js';
import { Script } from './source.js';

/** The most frame slots and result terms, taken together. */
const MAX_TERMS = 24;
const MAX_MODES = 6;
const MAX_REST = 1 << 10;

/** The code for one way in which the terms of a frame depend on the solutions. It has none if it cannot be joined. */
interface Mode {
  readonly width: number;
  readonly sources: Int32Array;
  code: JoinCode | undefined;
}

/** The joins of one continuation: one for each mode that it is met in. */
export class JoinSite implements Join {
  /** The slots of the frame and then the results, dereferenced. */
  private readonly terms = new Int32Array(MAX_TERMS);
  /** For each of them `PARAMETER`, or the number of its variable. Those of the solutions come first. */
  private readonly sources = new Int32Array(MAX_TERMS);
  private readonly modes: Mode[] = [];
  private code: JoinCode | undefined = undefined;
  /** After each refusal in a row, the site sits out twice as many requests. */
  private rest = 0;
  private restLeft = 0;

  constructor(
    private readonly machine: Machine,
    private readonly block: Block,
  ) {}

  prepare(variables: Cell, results: Cell): boolean {
    if (this.restLeft > 0) {
      this.restLeft--;
      return false;
    }
    const width = this.machine.heap.arityOf(variables);
    const count = this.classify(payloadOf(variables), width, results);
    this.code = count < 0 ? undefined : this.codeFor(width, count);
    if (!this.code) this.refuse();
    return this.code !== undefined;
  }

  run(batch: JoinBatch): number {
    const joined = (this.code as JoinCode).run(batch);
    if (joined === 0) this.refuse();
    else this.rest = 0;
    return joined;
  }

  private refuse(): void {
    this.restLeft = this.rest = Math.min(2 * this.rest + 1, MAX_REST);
  }

  /** Fills in `terms` and `sources`. Returns how many there are, or -1 if they are too many or one is compound. */
  private classify(variables: number, width: number, results: Cell): number {
    const { terms, sources } = this;
    const { heap, frame } = this.machine;
    const slots = this.block.inputs.length;
    const count = slots + (results === Known.Nil ? 0 : heap.arityOf(results));
    if (count > MAX_TERMS) return -1;
    for (let at = 0; at < count; at++) {
      const term = at < slots ? heap.argument(frame, Frame.FirstSlot + at) : heap.argument(results, at - slots);
      if (isCompound(term)) return -1;
      terms[at] = term;
      let source = PARAMETER;
      if (isRef(term)) {
        source = 0;
        while (term !== (source < width ? heap.cells[variables + source] : terms[source - width])) source++;
      }
      sources[at] = source;
    }
    return count;
  }

  private codeFor(width: number, count: number): JoinCode | undefined {
    const { modes } = this;
    for (let at = 0; at < modes.length; at++) {
      const mode = modes[at];
      if (mode.width !== width || mode.sources.length !== count || !this.hasSources(mode.sources)) continue;
      if (mode.code?.fits() === false) continue;
      if (mode.code && !mode.code.isCurrent()) mode.code = this.generate(width, mode.sources);
      return mode.code;
    }
    if (modes.length === MAX_MODES) return undefined;
    const sources = this.sources.slice(0, count);
    return modes[modes.push({ width, sources, code: this.generate(width, sources) }) - 1].code;
  }

  private hasSources(sources: Int32Array): boolean {
    for (let at = 0; at < sources.length; at++) if (sources[at] !== this.sources[at]) return false;
    return true;
  }

  private generate(width: number, sources: Int32Array): JoinCode | undefined {
    return new JoinWriter(new Script(this.machine), this.terms).write(this.block, width, [...sources]);
  }
}

import type { Cell } from '@tabulog/terms';

/** A place that control can go to: a predicate, a continuation or an alternative. */
export type Label = number;

/** Does a bounded piece of work and says where to go next. */
export type Step = () => Label;

/** Labels that leave the machine rather than name a step. */
export const enum Exit {
  Solved = 1,
  Exhausted = 2,
  Paused = 3,
}

export const enum PruneCause {
  Cut,
  Exception,
  /** The query was closed before it was exhausted. */
  Close,
}

/** What the collector and the unwinder must know about the state that a label is entered with. */
export interface LabelTraits {
  /** For an entry: how many argument registers are live. */
  readonly arity?: number;
  /** For a continuation: how many slots its frame has. */
  readonly frameSlots?: number;
  /** For an alternative: how many slots of its choice point, from the first, are not cells. */
  readonly rawSlots?: number;
  /** For the alternative of a guarded choice point: called when it is removed without being tried. */
  readonly onPrune?: (choice: number, cause: PruneCause) => void;
  /** For the continuation in a root frame: the choice point in whose frame an exception travels on. */
  readonly escape?: (frame: Cell) => number;
}

function freedStep(): never {
  throw new Error('control reached a label that has no code');
}

/** The code area: one step for each label. */
export class Labels {
  readonly steps: Step[] = [];
  readonly traits: LabelTraits[] = [];
  /** `traits[label].frameSlots`, flat for the collector. */
  readonly frameSlots: number[] = [];
  private readonly freed: Label[] = [];

  constructor() {
    while (this.steps.length <= Exit.Paused) this.define(freedStep);
  }

  define(step: Step, traits: LabelTraits = {}): Label {
    const label = this.freed.pop() ?? this.steps.length;
    this.steps[label] = step;
    this.traits[label] = traits;
    this.frameSlots[label] = traits.frameSlots ?? 0;
    return label;
  }

  /** A label whose step is filled in later. */
  reserve(traits: LabelTraits): Label {
    return this.define(freedStep, traits);
  }

  free(label: Label): void {
    this.steps[label] = freedStep;
    this.freed.push(label);
  }
}

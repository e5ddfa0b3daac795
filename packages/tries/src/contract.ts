/** What every table space must do, as checks that any test framework can run. */
import { BASIC_CHECKS } from './contract/basics.js';
import { Bench, type Check } from './contract/bench.js';
import { RANDOM_CHECKS } from './contract/random.js';
import { STRESS_CHECKS } from './contract/stress.js';
import type { TableDesign } from './table-space.js';

export interface ContractCase {
  readonly name: string;
  /** Throws an error that says what is wrong, if anything is. */
  readonly run: () => void;
}

/** The checks for one design. Each makes a table space of its own. */
export function tableSpaceContract(design: TableDesign): ContractCase[] {
  const checks: Record<string, Check> = { ...BASIC_CHECKS, ...RANDOM_CHECKS, ...STRESS_CHECKS };
  return Object.entries(checks).map(([name, check]) => ({
    name,
    run: (): void => {
      check(new Bench(design));
    },
  }));
}

import { Variable } from '@tabulog/terms';

/** The named variables of one clause. */
export class ClauseVariables {
  private readonly byName = new Map<string, Variable>();
  private readonly repeated = new Set<Variable>();

  /** Notes an occurrence of a name. */
  occurrence(name: string): Variable {
    let variable = this.byName.get(name);
    if (variable) this.repeated.add(variable);
    else this.byName.set(name, (variable = new Variable(name)));
    return variable;
  }

  all(): Variable[] {
    return [...this.byName.values()];
  }

  singletons(): Variable[] {
    return this.all().filter((variable) => !this.repeated.has(variable));
  }
}

// It imports nothing else, since each further module would count as start-up.
import { createEngine } from 'tabulog';

const engine = createEngine();
engine.consult(`
  :- table path/2.
  path(X, Z) :- path(X, Y), edge(Y, Z).
  path(X, Z) :- edge(X, Z).
  edge(a, b). edge(b, a).
`);
if (!engine.query('path(a, a)').holds()) throw new Error('wrong answer');

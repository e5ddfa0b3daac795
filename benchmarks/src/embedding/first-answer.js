import { createEngine } from 'tabulog';
import { PATH } from './workloads.js';

const engine = createEngine();
engine.consult(`${PATH} edge(a, b). edge(b, a).`);
if (!engine.query('path(a, a)').holds()) throw new Error('wrong answer');

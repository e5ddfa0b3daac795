/** Small concurrent systems, whose state graphs stand in for the model-checking inputs that the papers used. */
import type { Edge } from './graphs.js';
import { facts, range } from './text.js';

/** A state is made of numbers and lists, so that its JSON is also a Prolog term. */
interface Model<State> {
  readonly initial: State;
  readonly next: (state: State) => State[];
}

export interface StateGraph {
  /** Prolog terms, numbered from 0 in breadth-first order. */
  readonly states: readonly string[];
  readonly edges: readonly Edge[];
}

/** The graph on the first `limit` states. */
function explore<State>({ initial, next }: Model<State>, limit: number): StateGraph {
  const queue = [initial];
  const numbers = new Map([[JSON.stringify(initial), 0]]);
  const edges: Edge[] = [];
  for (const [from, state] of queue.entries()) {
    for (const successor of next(state)) {
      const key = JSON.stringify(successor);
      if (!numbers.has(key) && queue.length < limit) numbers.set(key, queue.push(successor) - 1);
      const to = numbers.get(key);
      if (to !== undefined) edges.push([from, to]);
    }
  }
  return { states: [...numbers.keys()].map((key) => `state(${key.slice(1, -1)})`), edges };
}

function replaced<Item>(items: readonly Item[], at: number, item: Item): Item[] {
  return items.map((each, index) => (index === at ? item : each));
}

type Window = readonly [oldest: number, unsent: number, awaited: number, data: number[], acknowledgements: number[]];

/** A go-back-N protocol over two channels that may lose messages. */
export function slidingWindow(limit: number): StateGraph {
  const [WINDOW, NUMBERS, CAPACITY] = [3, 4, 3];
  const after = (number: number): number => (number + 1) % NUMBERS;
  const next = ([oldest, unsent, awaited, data, acks]: Window): Window[] => {
    const moves: Window[] = [];
    const inFlight = (unsent - oldest + NUMBERS) % NUMBERS;
    if (inFlight < WINDOW && data.length < CAPACITY)
      moves.push([oldest, after(unsent), awaited, [...data, unsent], acks]);
    if (inFlight > 0 && data.length + acks.length === 0) moves.push([oldest, oldest, awaited, data, acks]);
    if (data.length > 0) moves.push([oldest, unsent, awaited, data.slice(1), acks]);
    if (data.length > 0 && acks.length < CAPACITY) {
      const wanted = data[0] === awaited ? after(awaited) : awaited;
      moves.push([oldest, unsent, wanted, data.slice(1), [...acks, wanted]]);
    }
    if (acks.length > 0) moves.push([oldest, unsent, awaited, data, acks.slice(1)]);
    if (acks.length > 0 && acks[0] !== oldest) moves.push([acks[0], unsent, awaited, data, acks.slice(1)]);
    return moves;
  };
  return explore<Window>({ initial: [0, 0, 0, [], []], next }, limit);
}

const enum Role {
  Asleep,
  Candidate,
  Leader,
}

type Process = readonly [id: number, role: Role, inbox: number[]];

/** The election of Chang and Roberts on a ring: an identifier is passed on only by processes with a smaller one. */
export function leaderElection(processes: number, limit = Infinity): StateGraph {
  const next = (ring: readonly Process[]): Process[][] =>
    ring.flatMap(([id, role, inbox], at): Process[][] => {
      const step = (newRole: Role, rest: number[], sent: number[]): Process[][] => {
        const right = (at + 1) % processes;
        const [rightId, rightRole, rightInbox] = ring[right];
        return [
          replaced(replaced(ring, at, [id, newRole, rest]), right, [rightId, rightRole, [...rightInbox, ...sent]]),
        ];
      };
      if (role === Role.Asleep) return step(Role.Candidate, inbox, [id]);
      if (inbox.length === 0) return [];
      const [message, ...rest] = inbox;
      return step(message === id ? Role.Leader : role, rest, message > id ? [message] : []);
    });
  const initial = range(processes).map((at): Process => [processes + 1 - at, Role.Asleep, []]);
  return explore<readonly Process[]>({ initial, next }, limit);
}

/** 0 stands for no prime yet, and for an empty buffer. */
type Tester = readonly [prime: number, buffer: number];
type Pipeline = readonly [generated: number, testers: readonly Tester[]];

/** A generator feeds a chain of testers. Each keeps the first number that it gets, and drops its multiples. */
export function sieve(limit: number): StateGraph {
  const TESTERS = 6;
  const next = ([generated, testers]: Pipeline): Pipeline[] => {
    const offer = (chain: readonly Tester[], at: number, number: number): (readonly Tester[])[] => {
      if (at === TESTERS) return [chain];
      return chain[at][1] === 0 ? [replaced(chain, at, [chain[at][0], number])] : [];
    };
    const tested = testers.flatMap(([prime, buffer], at) => {
      if (buffer === 0) return [];
      const emptied = replaced<Tester>(testers, at, [prime || buffer, 0]);
      return prime === 0 || buffer % prime === 0 ? [emptied] : offer(emptied, at + 1, buffer);
    });
    return [
      ...offer(testers, 0, generated + 1).map((chain): Pipeline => [generated + 1, chain]),
      ...tested.map((chain): Pipeline => [generated, chain]),
    ];
  };
  return explore<Pipeline>({ initial: [1, range(TESTERS).map(() => [0, 0])], next }, limit);
}

/** The facts of edge/2. States differ deep inside, where only a trie tells them all apart. */
export function transitions({ states, edges }: StateGraph): string {
  const tuples = edges.map((edge) => edge.map((state) => states[state]));
  return `:- dynamic edge/2.\n:- index(edge/2, trie).\n${facts('edge', tuples)}`;
}

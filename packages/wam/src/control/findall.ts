import {
  Arena,
  Known,
  Tag,
  decodeTerm,
  isRef,
  loadImage,
  makeCell,
  payloadOf,
  readList,
  saveImage,
  typeError,
  unify,
  type Cell,
} from '@tabulog/terms';
import type { Label } from '../runtime/labels.js';
import { Frame } from '../runtime/layout.js';
import type { Machine } from '../runtime/machine.js';
import { barrierCell } from '../runtime/stacks.js';

/** The slots of the choice point that ends a collection. */
const enum Bag {
  Start,
  Result,
  Tail,
  Size,
}

/** The slots of the frame that takes each solution. */
const enum Collect {
  Template,
  /** Shows a scheduler that this continuation cannot outlive the bag. */
  Barrier,
  Size,
}

/** Defines `findall/3,4`. Solutions wait as images on a stack of their own, which nested calls share. */
export function defineFindall(machine: Machine): void {
  const { heap, labels, args, database } = machine;
  const solutions = new Arena(machine.budget, { purpose: 'findall/3 solutions', scratch: true });
  const template = new Int32Array(1);
  machine.roots.push({
    symbols: (keep) => {
      keep(solutions.cells, 0, solutions.top);
    },
  });

  function keepSolution(): void {
    template[0] = heap.cells[payloadOf(machine.frame) + Frame.FirstSlot + Collect.Template];
    saveImage(heap, solutions, template, 1);
  }

  const collect = labels.define(
    () => {
      keepSolution();
      return machine.fail();
    },
    { frameSlots: Collect.Size, sink: keepSolution },
  );

  function listFrom(start: number, tail: Cell): Cell {
    const { cells, top } = solutions;
    const root = heap.allocate(1);
    let hole = root;
    for (let image = start; image < top; image += 1 + cells[image]) {
      const pair = heap.allocate(2);
      const isConstant = cells[image] === 1 && !isRef(cells[image + 1]);
      const loaded = isConstant ? 0 : loadImage(heap, cells, image);
      heap.cells[hole] = makeCell(Tag.List, pair);
      heap.cells[pair] = isConstant ? cells[image + 1] : heap.cells[loaded];
      hole = pair + 1;
    }
    heap.cells[hole] = tail;
    return heap.cells[root];
  }

  const discard = (choice: number): void => {
    solutions.top = machine.slot(choice, Bag.Start);
  };

  const finish = labels.define(
    () => {
      const choice = machine.restore();
      const list = listFrom(machine.slot(choice, Bag.Start), machine.slot(choice, Bag.Tail));
      discard(choice);
      machine.popGuardedChoice();
      return unify(heap, machine.slot(choice, Bag.Result), list) ? machine.proceed() : machine.fail();
    },
    { rawSlots: Bag.Result, onPrune: discard },
  );

  function begin(tail: Cell): Label {
    const end = readList(heap, args[2], []);
    if (tail === Known.Nil && end !== Known.Nil && !isRef(end)) throw typeError('list', decodeTerm(heap, args[2]));
    const choice = machine.pushGuardedChoice(finish, Bag.Size);
    machine.setSlot(choice, Bag.Start, solutions.top);
    machine.setSlot(choice, Bag.Result, args[2]);
    machine.setSlot(choice, Bag.Tail, tail);
    const slots = machine.pushFrame(collect, Collect.Size);
    heap.cells[slots + Collect.Template] = args[0];
    heap.cells[slots + Collect.Barrier] = barrierCell(choice);
    return machine.call(args[1]);
  }

  database.defineControl('findall', 3, () => begin(Known.Nil), { locked: true, goalArguments: [1] });
  database.defineControl('findall', 4, () => begin(args[3]), { goalArguments: [1] });
}

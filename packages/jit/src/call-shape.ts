import { Layout, Tag, isCompound, isRef, type Cell, type Heap } from '@tabulog/terms';
import { dereference, hasTag, js, payload, type Body, type Js } from './source.js';
import { hasFunctor } from './term-writer.js';

/** The most subterms, below the arguments, that code is specialised to. */
const MAX_PARTS = 24;

/** An argument of a call, or a part of one, with its constants left out. */
export type Shape =
  | { readonly kind: 'free' | 'bound' }
  | { readonly kind: 'compound'; readonly functor: Cell; readonly parts: readonly Shape[] };

/** A shape whose term is in a dereferenced local. */
export interface Place {
  readonly shape: Shape;
  readonly local: Js;
  readonly parts: readonly Place[];
}

/** The shapes of some dereferenced terms, unless they are too large. A compound is `bound` unless `looksInside`. */
export function shapesOf(heap: Heap, terms: readonly Cell[], looksInside: boolean): Shape[] | undefined {
  let room = MAX_PARTS;
  const shapeOf = (term: Cell): Shape => {
    if (!looksInside || !isCompound(term) || (room -= heap.arityOf(term)) < 0)
      return { kind: isRef(term) ? 'free' : 'bound' };
    const parts = Array.from({ length: heap.arityOf(term) }, (_, at) => shapeOf(heap.argument(term, at)));
    return { kind: 'compound', functor: heap.functorOf(term), parts };
  };
  const shapes = terms.map(shapeOf);
  return room < 0 ? undefined : shapes;
}

/** Generates code that takes a term apart. With `otherwise`, it first makes sure that each compound is as expected. */
export function takeApart(body: Body, shape: Shape, local: Js, otherwise?: Js): Place {
  if (shape.kind !== 'compound') return { shape, local, parts: [] };
  if (otherwise) body.emit(js`if (!(${hasFunctor(local, shape.functor)})) ${otherwise}`);
  const parts = shape.parts.map((part, at) => {
    const inner = body.local(js`cells[${payload(local)} + ${at}]`);
    body.emit(dereference(inner));
    return takeApart(body, part, inner, otherwise);
  });
  return { shape, local, parts };
}

/** The condition that the bound leaves are bound, and that the free ones are distinct variables. */
export function leavesFit(places: readonly Place[], looksInside: boolean): Js {
  const leavesOf = (place: Place): Place[] => (place.parts.length > 0 ? place.parts.flatMap(leavesOf) : [place]);
  const leaves = places.flatMap(leavesOf);
  const free = leaves.filter(({ shape }) => shape.kind === 'free').map(({ local }) => local);
  const lowestBoundTag = looksInside ? Tag.Atom : Tag.Structure;
  const conditions = [
    ...leaves.map(({ shape, local }) =>
      shape.kind === 'free' ? hasTag(local, Tag.Ref) : js`(${local} & ${Layout.TagMask}) >= ${lowestBoundTag}`,
    ),
    ...free.flatMap((local, count) => free.slice(0, count).map((other) => js`${local} !== ${other}`)),
  ];
  return conditions.join(' && ') || 'true';
}

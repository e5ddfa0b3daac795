import { graphlib, layout } from '@dagrejs/dagre';
import { svg } from '../dom.js';
import type { Recording, Step } from '../report.js';
import { BOX_HEIGHT, box, boxWidth, dress, framed, type Drawing, type Point } from './drawing.js';

/** Up to this many subgoals fit across a lane. */
const MAX_ACROSS = 4;
const GAP = 16;
const RANK_GAP = 40;
const LOOP_HEIGHT = 16;
const LOOP_SPREAD = 9;
const ARROW_LENGTH = 8;
const ARROW_SPREAD = 0.45;
/** The events that concern the arrow from a caller. */
const ALONG_EDGE: readonly Step['kind'][] = ['subgoal', 'call', 'suspend', 'resume', 'delay'];

/** A curve that starts and ends on the outer points and is drawn towards those between. */
function curve(points: readonly Point[]): string {
  const bends = points.slice(1, -1).map(({ x, y }, index) => {
    const next = points[index + 2];
    return index + 3 === points.length
      ? `Q${x} ${y} ${next.x} ${next.y}`
      : `Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}`;
  });
  return `M${points[0].x} ${points[0].y}${bends.join('')}`;
}

function arrow(points: readonly Point[]): SVGGElement {
  const [from, tip] = points.slice(-2);
  const angle = Math.atan2(from.y - tip.y, from.x - tip.x);
  const barbs = [angle - ARROW_SPREAD, angle + ARROW_SPREAD].map(
    (side) => `${tip.x + ARROW_LENGTH * Math.cos(side)},${tip.y + ARROW_LENGTH * Math.sin(side)}`,
  );
  return svg(
    'g',
    {},
    svg('path', { d: curve(points) }),
    svg('polygon', { points: `${tip.x},${tip.y} ${barbs.join(' ')}` }),
  );
}

/** Over the right corner of a box, clear of the arrows that arrive at its middle. */
function loopOver({ x, y }: Point, width: number): Point[] {
  const [middle, top] = [x + width / 2 - LOOP_SPREAD, y - BOX_HEIGHT / 2];
  return [
    { x: middle - LOOP_SPREAD / 2, y: top },
    { x: middle - LOOP_SPREAD, y: top - LOOP_HEIGHT },
    { x: middle + 2 * LOOP_SPREAD, y: top - LOOP_HEIGHT },
    { x: middle + LOOP_SPREAD / 2, y: top },
  ];
}

export function dependencyDrawing({ goals, dependencies }: Recording): Drawing {
  const graph = new graphlib.Graph({ multigraph: true });
  const loopRoom = dependencies.some(({ from, to }) => from === to) ? LOOP_HEIGHT : 0;
  const rankdir = goals.length > MAX_ACROSS ? 'TB' : 'LR';
  graph.setGraph({ rankdir, nodesep: GAP + loopRoom, ranksep: RANK_GAP, edgesep: GAP });
  goals.forEach((goal, id) => graph.setNode(String(id), { width: boxWidth(goal), height: BOX_HEIGHT }));
  dependencies.forEach(({ from, to }, index) => {
    if (from !== to) graph.setEdge(String(from), String(to), {}, String(index));
  });
  layout(graph);

  const centre = (id: number): Point => graph.node(String(id)) as Point;
  const boxes = goals.map((goal, id) => box(goal, centre(id)));
  const routes = dependencies.map(({ from, to }, index) =>
    from === to
      ? loopOver(centre(from), boxWidth(goals[from]))
      : (graph.edge(String(from), String(to), String(index)) as { points: Point[] }).points,
  );
  const arrows = routes.map(arrow);
  const corners = goals.flatMap((goal, id) => {
    const { x, y } = centre(id);
    return [-0.5, 0.5].map((half) => ({ x: x + half * boxWidth(goal), y: y + half * BOX_HEIGHT }));
  });
  const key = {
    incomplete: 'incomplete',
    complete: 'complete',
    ...(dependencies.some(({ negative }) => negative) && { negation: 'negative' }),
  };
  return {
    elements: framed('Dependencies', key, [...corners, ...routes.flat()], [...arrows, ...boxes]),
    show(step): void {
      boxes.forEach((element, id) => {
        dress(element, `node ${step.tables.at(id)?.state ?? 'absent'}`, { current: id === step.subgoal });
      });
      dependencies.forEach(({ from, to, negative }, index) => {
        const current = ALONG_EDGE.includes(step.kind) && from === step.caller && to === step.subgoal;
        dress(arrows[index], 'edge', { absent: index >= step.dependencies, negative, current });
      });
    },
  };
}

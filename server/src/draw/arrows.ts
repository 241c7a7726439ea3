// Routes an arrow from each trace to its antecedent: down from the trace, along under all that lies between them, up
// beside the antecedent's words, and in to its label. A leaf has its column to itself, so an arrow crosses no word.

/** A node in place: `x` is its centre and `y` its top, in pixels. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
  /** The index of its parent among the nodes, or -1. */
  parent: number;
}

export interface Arrow {
  /** The indices of the trace and of its antecedent among the nodes. */
  from: number;
  to: number;
  /** The points of its line, and of its head. */
  line: string;
  head: string;
}

/** In pixels: from the lowest text to an arrow, and between one arrow and the next. */
const CLEARANCE = 13;
const LANE_GAP = 7;
const TEXT_GAP = 3;
const HEAD = { length: 5, halfWidth: 3.5 };
/** The way up runs in the middle of the gap between two phrases. */
const SIDE_GAP = 5;

/** `bottom` is that of the nodes and the arrows together. Nodes come parents first. */
export function routeArrows(nodes: (Box & { id?: number; antecedent?: number })[]): {
  arrows: Arrow[];
  bottom: number;
} {
  const bottomOf = ({ y, height }: Box): number => y + height;
  const ends = nodes.flatMap((trace, from) => {
    const to = trace.antecedent === undefined ? -1 : nodes.findIndex(({ id }) => id === trace.antecedent);
    return to < 0 || to === from ? [] : [{ from, to, trace, ...approachTo(nodes, to, trace) }];
  });
  ends.sort((a, b) => Math.abs(a.trace.x - a.x) - Math.abs(b.trace.x - b.x));
  const lanes: { left: number; right: number; y: number }[] = [];
  const arrows = ends.map(({ from, to, trace, x, side }): Arrow => {
    const left = Math.min(trace.x, x);
    const right = Math.max(trace.x, x);
    const passed = nodes.filter((node) => node.x + node.width / 2 >= left && node.x - node.width / 2 <= right);
    let y = passed.reduce((lowest, node) => Math.max(lowest, bottomOf(node)), bottomOf(trace)) + CLEARANCE;
    for (const lane of lanes) if (lane.left <= right && left <= lane.right) y = Math.max(y, lane.y + LANE_GAP);
    lanes.push({ left, right, y });
    const label = nodes[to];
    const level = label.y + label.height / 2;
    const tip = label.x + (side * label.width) / 2;
    const base = tip + side * HEAD.length;
    const line = pointsOf([trace.x, bottomOf(trace) + TEXT_GAP], [trace.x, y], [x, y], [x, level], [base, level]);
    const head = pointsOf([tip, level], [base, level - HEAD.halfWidth], [base, level + HEAD.halfWidth]);
    return { from, to, line, head };
  });
  const lowestNode = nodes.reduce((lowest, node) => Math.max(lowest, bottomOf(node)), 0);
  return { arrows, bottom: lanes.reduce((lowest, { y }) => Math.max(lowest, y + 1), lowestNode) };
}

/** Where an arrow comes up: just outside all that is under the antecedent, on the side of the trace, which is -1 or 1. */
function approachTo(nodes: Box[], antecedent: number, trace: Box): { x: number; side: number } {
  const side = trace.x < nodes[antecedent].x ? -1 : 1;
  const under = new Set([antecedent]);
  nodes.forEach(({ parent }, index) => under.has(parent) && under.add(index));
  const reach = [...under].reduce((most, at) => Math.max(most, side * nodes[at].x + nodes[at].width / 2), -Infinity);
  return { x: side * (reach + SIDE_GAP), side };
}

/** As SVG writes the points of a line. */
export function pointsOf(...points: [number, number][]): string {
  return points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ");
}

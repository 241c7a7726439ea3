// Places the nodes of a figure, with d3-hierarchy: its dendrogram layout where the words must stay in order, and else
// Reingold and Tilford's tidy trees in Buchheim et al.'s form. We then centre each parent over its outer daughters.
import { cluster, hierarchy, type HierarchyNode, type HierarchyPointNode, tree } from "d3-hierarchy";
import { type Arrow, type Box, pointsOf, routeArrows } from "./arrows";

/** A tree to draw. Hovers, the panel and exports all start from one. */
export interface Figure {
  text: string;
  /** A second, smaller line. */
  caption?: string;
  role: "phrase" | "tag" | "word" | "empty" | "step";
  mark?: "focus" | "conflict" | "model";
  /** Drawn under a triangle, as something that stands for more. */
  folded?: boolean;
  /** What the node stands for, for whoever shows it. */
  id?: number;
  /** For a trace, the id of its antecedent. */
  antecedent?: number;
  children: Figure[];
}

export type Placed = Omit<Figure, "children"> & Box;

export interface Drawing {
  width: number;
  height: number;
  /** Parents first, and sisters in order. */
  nodes: Placed[];
  arrows: Arrow[];
}

export const FONT_SIZE = 13;
export const CAPTION_SIZE = 11;
const LINE_HEIGHT = 16;
export const CAPTION_HEIGHT = 13;
const GAP = 10;

/** A generous estimate for a sans-serif face: there is no font to measure where pictures are made. */
export function textWidth(text: string, size = FONT_SIZE): number {
  let ems = 0;
  for (const character of text) ems += emsOf(character);
  return ems * size;
}

const FIRST_CJK_CHARACTER = "\u2e80";

function emsOf(character: string): number {
  if (/\p{M}/u.test(character)) return 0;
  if (character >= FIRST_CJK_CHARACTER) return 1.05;
  if (/[MWmw@%&…]/.test(character)) return 0.95;
  if (/[ ijlt.,:;'!|()·-]/.test(character)) return 0.38;
  return /\p{Lu}/u.test(character) ? 0.74 : 0.63;
}

function widthOf({ text, caption }: Figure): number {
  return Math.max(textWidth(text), textWidth(caption ?? "", CAPTION_SIZE));
}

/** `ordered` keeps the leaves in sentence order from left to right; `compact` lets subtrees tuck under one another. */
export type Packing = "ordered" | "compact";

export function layOut(figure: Figure, packing: Packing, rowHeight: number): Drawing {
  const nodes: Placed[] = [];
  const indices = new Map<HierarchyNode<Figure> | null, number>();
  arrange(figure, packing).eachBefore((node) => {
    const { text, caption, role, mark, folded, id, antecedent } = node.data;
    const height = LINE_HEIGHT + (caption ? CAPTION_HEIGHT : 0);
    const box = { x: node.x, y: node.depth * rowHeight, width: widthOf(node.data), height };
    indices.set(node, nodes.length);
    nodes.push({ text, caption, role, mark, folded, id, antecedent, ...box, parent: indices.get(node.parent) ?? -1 });
  });
  const left = nodes.reduce((least, node) => Math.min(least, node.x - node.width / 2), 0) - GAP / 2;
  for (const node of nodes) node.x -= left;
  const right = nodes.reduce((most, node) => Math.max(most, node.x + node.width / 2), 0);
  const { arrows, bottom } = routeArrows(nodes);
  return { nodes, arrows, width: Math.ceil(right) + GAP / 2, height: Math.ceil(bottom) };
}

/** The same drawing from right to left. */
export function mirrored({ nodes, width, height }: Drawing): Drawing {
  const flipped = nodes.map((node) => ({ ...node, x: width - node.x }));
  return { nodes: flipped, arrows: routeArrows(flipped).arrows, width, height };
}

/** Gives each node its `x` in pixels, with the root near 0. */
function arrange(figure: Figure, packing: Packing): HierarchyPointNode<Figure> {
  // The dendrogram spaces only leaves, so a leaf must make room for the unary chain above it.
  const roomFor = (node: HierarchyNode<Figure>): number => {
    const width = widthOf(node.data);
    return packing === "ordered" && node.parent?.children?.length === 1 ? Math.max(width, roomFor(node.parent)) : width;
  };
  const layout = packing === "ordered" ? cluster<Figure>() : tree<Figure>();
  layout.nodeSize([1, 1]).separation((a, b) => (roomFor(a) + roomFor(b)) / 2 + GAP);
  const root = layout(hierarchy(figure));
  root.eachAfter((node) => {
    if (node.children) node.x = (node.children[0].x + node.children[node.children.length - 1].x) / 2;
  });
  return root;
}

/** Slanted branches that reach further than this run together, so they are drawn square. */
const WIDEST_FAN = 330;

/**
 * For each node, the points of the line from its parent down to it: straight, square, or for a folded node a triangle.
 */
export function branchesOf(nodes: Placed[]): string[] {
  const farDaughters = nodes.filter(({ x, parent }) => parent >= 0 && Math.abs(x - nodes[parent].x) > WIDEST_FAN);
  const squareParents = new Set(farDaughters.map(({ parent }) => parent));
  return nodes.map((node) =>
    node.parent < 0 ? "" : branchOf(nodes[node.parent], node, squareParents.has(node.parent)),
  );
}

function branchOf(parent: Placed, { x, y, width, folded }: Placed, isSquare: boolean): string {
  const top = parent.y + parent.height + 1;
  const bottom = y - 1;
  if (folded) return pointsOf([parent.x, top], [x - width / 2, bottom], [x + width / 2, bottom], [parent.x, top]);
  if (!isSquare) return pointsOf([parent.x, top], [x, bottom]);
  const halfway = (top + y) / 2;
  return pointsOf([parent.x, top], [parent.x, halfway], [x, halfway], [x, bottom]);
}

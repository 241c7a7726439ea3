import { cluster, hierarchy, type HierarchyNode, tree } from "d3-hierarchy";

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
  children: Figure[];
}

/** A figure's node in place: `x` is its centre and `y` its top, in pixels. */
export interface Placed extends Omit<Figure, "children"> {
  x: number;
  y: number;
  width: number;
  height: number;
  /** The index of its parent among the nodes, or -1. */
  parent: number;
}

export interface Drawing {
  width: number;
  height: number;
  /** Parents first, and sisters in order. */
  nodes: Placed[];
}

export const FONT_SIZE = 13;
export const CAPTION_SIZE = 10.5;
const LINE_HEIGHT = 16;
export const CAPTION_HEIGHT = 12;
const GAP = 10;

/** A generous estimate for a sans-serif face: there is no font to measure where pictures are made. */
export function textWidth(text: string, size = FONT_SIZE): number {
  let ems = 0;
  for (const character of text) {
    ems += /\p{M}/u.test(character)
      ? 0
      : character >= "\u2e80"
        ? 1.05
        : /[MWmw@%&…]/.test(character)
          ? 0.95
          : /[ ijlt.,:;'!|()·-]/.test(character)
            ? 0.38
            : /\p{Lu}/u.test(character)
              ? 0.74
              : 0.63;
  }
  return ems * size;
}

/** `ordered` keeps the leaves in sentence order from left to right; `compact` lets subtrees tuck under one another. */
export function layOut(figure: Figure, packing: "ordered" | "compact", rowHeight: number): Drawing {
  const widthOf = ({ data }: HierarchyNode<Figure>): number =>
    Math.max(textWidth(data.text), textWidth(data.caption ?? "", CAPTION_SIZE));
  const roomOf = (node: HierarchyNode<Figure>): number =>
    Math.max(widthOf(node), packing === "ordered" && node.parent?.children?.length === 1 ? roomOf(node.parent) : 0);
  const arrange = (packing === "ordered" ? cluster<Figure>() : tree<Figure>())
    .nodeSize([1, 1])
    .separation((a, b) => (roomOf(a) + roomOf(b)) / 2 + GAP);
  const root = arrange(hierarchy(figure));
  root.eachAfter(
    (node) => node.children && (node.x = (node.children[0].x + node.children[node.children.length - 1].x) / 2),
  );
  const nodes: Placed[] = [];
  const indices = new Map<HierarchyNode<Figure> | null, number>();
  root.eachBefore((node) => {
    const { text, caption, role, mark, folded, id } = node.data;
    const box = {
      x: node.x,
      y: node.depth * rowHeight,
      width: widthOf(node),
      height: LINE_HEIGHT + (caption ? CAPTION_HEIGHT : 0),
    };
    indices.set(
      node,
      nodes.push({ text, caption, role, mark, folded, id, ...box, parent: indices.get(node.parent) ?? -1 }) - 1,
    );
  });
  const left = nodes.reduce((least, node) => Math.min(least, node.x - node.width / 2), 0) - GAP / 2;
  for (const node of nodes) node.x -= left;
  const extent = (of: (node: Placed) => number): number =>
    Math.ceil(nodes.reduce((most, node) => Math.max(most, of(node)), 0));
  return {
    nodes,
    width: extent((node) => node.x + node.width / 2) + GAP / 2,
    height: extent((node) => node.y + node.height),
  };
}

/** Slanted branches that reach further than this run together, so they are drawn square. */
const WIDEST_FAN = 330;

/** For each node, the points of the line from its parent down to it: straight, square, or for a folded node a triangle. */
export function branchesOf(nodes: Placed[]): string[] {
  const wide = new Set(
    nodes
      .filter(({ x, parent }) => parent >= 0 && Math.abs(x - nodes[parent].x) > WIDEST_FAN)
      .map(({ parent }) => parent),
  );
  return nodes.map(({ x, y, width, parent, folded }) => {
    if (parent < 0) return "";
    const top = [nodes[parent].x, nodes[parent].y + nodes[parent].height + 1];
    const bend = wide.has(parent)
      ? [
          [top[0], (top[1] + y) / 2],
          [x, (top[1] + y) / 2],
        ]
      : [];
    const points = folded ? [top, [x - width / 2, y - 1], [x + width / 2, y - 1], top] : [top, ...bend, [x, y - 1]];
    return points.map((point) => point.map((value) => value.toFixed(1)).join()).join(" ");
  });
}

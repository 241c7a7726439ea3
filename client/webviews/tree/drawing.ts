// The drawing layout: turns a tree that the server has laid out into SVG. All sizes are in pixels.
import { type ComponentChild, h } from "preact";
import type { PanelNode, PanelPane } from "../../../server/src/lsp/messages";
import { badgeOf, describeNode, nodeAttributes } from "./nodes";

export const PANE_MARGIN = 14;

/** The box around a node, which takes the clicks and shows the marks. */
const LEAST_BOX_WIDTH = 12;
const BOX_PADDING = { side: 3, top: 1, bottom: 2 };
const BOX_RADIUS = 4;
/** From the top of a node to the baseline of its text, and from there to that of its caption. */
const LINE_HEIGHT = 13;
/** The model's confidence stands this far above a node, and to the right of its centre. */
const CONFIDENCE_OFFSET = 4;

export function drawTree(pane: PanelPane, paneIndex: number, scale: number): ComponentChild {
  const { title, width, height, nodes, arrows } = pane;
  const outerWidth = width + 2 * PANE_MARGIN;
  const outerHeight = height + 2 * PANE_MARGIN;
  const attributes = nodeAttributes(pane, paneIndex);
  const branches = nodes.flatMap(({ branch }) => (branch ? [`M${branch}`] : []));
  // A node is placed by a transform, so that moving it does not make the browser set its text again.
  const drawNode = (node: PanelNode, index: number): ComponentChild =>
    h("g", { ...attributes[index], transform: `translate(${node.x} ${node.y})` }, ...partsOf(node));
  return h(
    "svg",
    {
      viewBox: `${-PANE_MARGIN} ${-PANE_MARGIN} ${outerWidth} ${outerHeight}`,
      width: outerWidth * scale,
      height: outerHeight * scale,
      class: "drawing",
      role: "tree",
      "aria-label": title,
      "aria-multiselectable": "true",
    },
    h("path", { d: branches.join("") }),
    arrows.map(({ line, head }) => drawArrow(line, head)),
    nodes.map(drawNode),
  );
}

export function drawArrow(line: string, head: string): ComponentChild {
  return h("g", { class: "arrow" }, h("polyline", { points: line }), h("polygon", { points: head }));
}

function partsOf(node: PanelNode): ComponentChild[] {
  const { text, caption } = node;
  const badge = badgeOf(node);
  const parts = [drawBox(node), h("text", { y: LINE_HEIGHT }, text), h("title", {}, describeNode(node))];
  if (caption) parts.push(h("text", { class: "caption", y: 2 * LINE_HEIGHT }, caption));
  if (badge) {
    const attributes = { class: "confidence", x: CONFIDENCE_OFFSET, y: -CONFIDENCE_OFFSET };
    parts.push(h("text", attributes, badge));
  }
  return parts;
}

function drawBox({ width, height }: PanelNode): ComponentChild {
  const innerWidth = Math.max(width, LEAST_BOX_WIDTH);
  const { side, top, bottom } = BOX_PADDING;
  return h("rect", {
    x: -innerWidth / 2 - side,
    y: -top,
    width: innerWidth + 2 * side,
    height: height + (top + bottom),
    rx: BOX_RADIUS,
  });
}

// The outline layout: nested boxes down the page, as in Annotald. Each phrase starts a line, and words that follow one
// another share one. The browser wraps the lines, so a tree of any length fits the panel's width.
import { type ComponentChild, h } from "preact";
import type { PanelNode, PanelPane } from "../../../server/src/lsp/messages";
import { badgeOf, daughtersOf, describeNode, nodeAttributes } from "./nodes";
import { roomForArrows } from "./outlineArrows";

const FONT_SIZE = 13;

/** Its arrows are left to `drawOutlineArrows`, which has to measure it. */
export function drawOutline(pane: PanelPane, paneIndex: number, scale: number): ComponentChild {
  const { nodes, title, isRightToLeft, arrows } = pane;
  const daughters = daughtersOf(nodes);
  const attributes = nodeAttributes(pane, paneIndex);
  const drawNode = (index: number): ComponentChild => {
    const classes = `${attributes[index].class}${isBox(pane, index) ? " box" : ""}`;
    return h("div", { ...attributes[index], class: classes }, drawHead(nodes[index]), daughters[index].map(drawNode));
  };
  const hasArrows = arrows.length > 0;
  return h(
    "div",
    {
      class: "outline",
      dir: isRightToLeft ? "rtl" : "ltr",
      role: "tree",
      "aria-label": title,
      "aria-multiselectable": "true",
      style: { fontSize: `${FONT_SIZE * scale}px`, paddingInlineEnd: hasArrows ? `${roomForArrows(pane)}px` : "" },
    },
    nodes.length > 0 && drawNode(0),
    hasArrows && h("svg", { "aria-hidden": "true" }),
  );
}

/** An arrow points at the end of a line, so a leaf that is one of its ends shares no line with its sisters. */
function isBox({ nodes, arrows }: PanelPane, index: number): boolean {
  const { role, parent } = nodes[index];
  if (role !== "tag") return role === "phrase" || role === "step";
  const isArrowEnd = arrows.some(({ from, to }) => to === index || nodes[from].parent === index);
  return isArrowEnd && nodes.some((other, at) => other.parent === parent && at !== index);
}

/** Whether the node is first on its line: it is a box, or the word after one. */
export function startsLine(pane: PanelPane, index: number): boolean {
  const { nodes } = pane;
  const sisterBefore = nodes.findLastIndex(({ parent }, at) => at < index && parent === nodes[index].parent);
  return isBox(pane, index) || (sisterBefore >= 0 && isBox(pane, sisterBefore));
}

function drawHead(node: PanelNode): ComponentChild {
  const { text, caption } = node;
  const badge = badgeOf(node);
  return h(
    "span",
    { class: "head", title: describeNode(node) },
    h("bdi", {}, text),
    caption ? h("bdi", { class: "caption" }, caption) : null,
    badge && h("bdi", { class: "confidence" }, badge),
  );
}

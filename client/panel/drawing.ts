import type { PanelNode, PanelPane } from "../../server/src/lsp/messages";
import type { Board } from "./board";
import { html, svg } from "./dom";

const MARGIN = 14;

export function drawPane(
  { title, width, height, nodes }: PanelPane,
  pane: number,
  zoom: number,
  titled: boolean,
): HTMLElement {
  const [across, down] = [width + 2 * MARGIN, height + 2 * MARGIN];
  const picture = svg("svg", {
    viewBox: `${-MARGIN} ${-MARGIN} ${across} ${down}`,
    width: across * zoom,
    height: down * zoom,
    role: "tree",
    "aria-label": title,
  });
  picture.append(
    ...nodes.map(({ branch }) => svg("polyline", { points: branch })),
    ...nodes.map((node, index) => drawNode(node, pane, index)),
  );
  return html("section", {}, ...(titled ? [html("h2", {}, title)] : []), picture);
}

function drawNode(node: PanelNode, pane: number, index: number): SVGElement {
  const { x, y, width, height, text, caption, confidence } = node;
  const classes = ["node", node.role, node.mark, node.isHint && "hint", node.isPinned && "pinned"]
    .filter(Boolean)
    .join(" ");
  const box = {
    x: x - Math.max(width, 12) / 2 - 3,
    y: y - 1,
    width: Math.max(width, 12) + 6,
    height: height + 3,
    rx: 4,
  };
  const group = svg(
    "g",
    { class: classes, id: `node-${pane}-${index}`, role: "treeitem", "aria-label": describe(node) },
    svg("rect", box),
    svg("text", { x, y: y + 13 }, text),
    svg("title", {}, describe(node)),
  );
  if (caption) group.append(svg("text", { class: "caption", x, y: y + 26 }, caption));
  if (confidence !== undefined)
    group.append(svg("text", { class: "confidence", x: x + 4, y: y - 4 }, percent(confidence)));
  return group;
}

export function percent(share: number): string {
  return share > 0 && share < 0.005 ? "<1%" : `${Math.round(100 * share)}%`;
}

export function describe({ text, caption, note, confidence, isPinned }: PanelNode): string {
  return [
    text,
    caption,
    isPinned && "pinned",
    confidence !== undefined && `the model gives it ${percent(confidence)}`,
    note,
  ]
    .filter(Boolean)
    .join(" · ");
}

/** Marks the selection, and returns the element of the node that has the cursor. */
export function drawSelection(canvas: HTMLElement, { pane, at, selection, state, marked }: Board): Element | null {
  for (const element of canvas.querySelectorAll(".selected, .marked")) element.classList.remove("selected", "marked");
  for (const index of selection) canvas.querySelector(`#node-${pane}-${index}`)?.classList.add("selected");
  const index = state.panes[0]?.nodes.findIndex(
    ({ range }) => range?.start.line === marked?.start.line && range?.start.character === marked?.start.character,
  );
  if (marked) canvas.querySelector(`#node-0-${index}`)?.classList.add("marked");
  canvas.setAttribute("aria-activedescendant", `node-${pane}-${at}`);
  return canvas.querySelector(`#node-${pane}-${at}`);
}

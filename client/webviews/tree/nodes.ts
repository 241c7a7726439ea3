// What the two layouts share: a node's element, its classes, what a screen reader says of it, and the selection.
import type { PanelNode, PanelPane } from "../../../server/src/lsp/messages";
import { ANNOTATION_PANE, isLowerHalf, type PageState } from "./pageState";

/** A screen reader names a phrase by so many of its words. */
const SPOKEN_WORDS = 6;

/** For each node, the indices of its daughters. */
export function daughtersOf(nodes: PanelNode[]): number[][] {
  const daughters = nodes.map((): number[] => []);
  for (const [index, { parent }] of nodes.entries()) daughters[parent]?.push(index);
  return daughters;
}

/** The attributes of each node's element, in either layout. Its `key` stays the same through most edits. */
export function nodeAttributes({ nodes, arrows }: PanelPane, paneIndex: number): Record<string, string | number>[] {
  const daughters = daughtersOf(nodes);
  const leavesUnder = (index: number): number[] =>
    daughters[index].length === 0 ? [index] : daughters[index].flatMap(leavesUnder);
  const levels: number[] = [];
  const earlierOfPlace = new Map<string, number>();
  return nodes.map((node, index): Record<string, string | number> => {
    levels[index] = (levels[node.parent] ?? 0) + 1;
    const place = `${node.role} ${node.words?.start} ${node.words?.end}`;
    const earlier = earlierOfPlace.get(place) ?? 0;
    earlierOfPlace.set(place, earlier + 1);
    const common = { key: `${place} ${earlier}`, id: elementIdOf(paneIndex, index), class: classesOf(node) };
    if (isLowerHalf(nodes, index)) return { ...common, "aria-hidden": "true" };
    const leaves = node.role === "phrase" || node.role === "tag" ? leavesUnder(index) : [];
    const words = leaves.slice(0, SPOKEN_WORDS).map((leaf) => nodes[leaf].text);
    const arrow = node.role === "tag" ? arrows.find(({ from }) => from === leaves[0]) : undefined;
    const name = [
      [node.text, ...words].join(" "),
      node.role === "tag" && nodes[leaves[0]].caption && `lemma ${nodes[leaves[0]].caption}`,
      arrow && `trace of ${nodes[arrow.to].text}`,
      ...remarksOn(node),
    ];
    return {
      ...common,
      role: "treeitem",
      "aria-label": name.filter(Boolean).join(" · "),
      "aria-level": levels[index],
      ...(node.role === "phrase" && { "aria-expanded": `${!nodes[daughters[index][0]]?.folded}` }),
    };
  });
}

function classesOf({ role, mark, isHint, isPinned, folded, unsure }: PanelNode): string {
  const states = [isHint && "hint", isPinned && "pinned", folded && "folded", unsure !== undefined && "unsure"];
  return ["node", role, mark, ...states].filter(Boolean).join(" ");
}

/** For a suggestion's unsure places, in their order. */
export const UNSURE_KEYS = ["8", "9"];

/** What stands beside a node of which the model is unsure: the key for its other reading, or else its posterior. */
export function badgeOf({ confidence, unsure }: PanelNode): string | undefined {
  if (unsure !== undefined) return `[${UNSURE_KEYS[unsure]}]`;
  return confidence === undefined ? undefined : formatProbability(confidence);
}

export function formatProbability(probability: number): string {
  const percent = Math.round(100 * probability);
  return percent === 0 ? "<1%" : `${percent}%`;
}

function remarksOn({ caption, note, confidence, isPinned, unsure }: PanelNode): string[] {
  const remarks = [caption];
  if (isPinned) remarks.push("pinned");
  if (confidence !== undefined) remarks.push(`the model gives it ${formatProbability(confidence)}`);
  if (unsure !== undefined) remarks.push(`${UNSURE_KEYS[unsure]} takes its other reading`);
  return [...remarks, note].filter((remark) => remark !== undefined);
}

/** Moving a daughter out can leave a phrase over nothing but one of its own category. */
export function spareBracketAdvice(nodes: PanelNode[]): string | undefined {
  const daughters = daughtersOf(nodes);
  const spare = nodes.find(
    ({ role, text, parent }) =>
      role === "phrase" &&
      text !== "?" &&
      daughters[parent]?.length === 1 &&
      nodes[parent].text.split(/[-=]/)[0] === text,
  );
  return spare && `One ${spare.text} has only another under it. Press d on one to remove it.`;
}

/** For the status line and tooltips. */
export function describeNode(node: PanelNode): string {
  return [node.text, ...remarksOn(node)].join(" · ");
}

/** Shows the selection and the marked node. */
export function drawSelection(canvas: HTMLElement, { pane, cursor, selection, content, marked }: PageState): void {
  for (const element of canvas.querySelectorAll("[aria-selected], .marked")) {
    element.classList.remove("selected", "marked");
    element.removeAttribute("aria-selected");
  }
  for (const index of selection) {
    elementOf(pane, index)?.classList.add("selected");
    elementOf(pane, index)?.setAttribute("aria-selected", "true");
  }
  if (marked) {
    const { line, character } = marked.start;
    const nodes = content.panes[ANNOTATION_PANE]?.nodes ?? [];
    const index = nodes.findIndex(({ range }) => range?.start.line === line && range.start.character === character);
    elementOf(ANNOTATION_PANE, index)?.classList.add("marked");
  }
  canvas.setAttribute("aria-activedescendant", elementIdOf(pane, cursor));
}

export interface NodeElement {
  element: Element;
  pane: number;
  index: number;
}

/** The node that the target of an event is a part of. */
export function nodeElementOf(target: EventTarget | null): NodeElement | undefined {
  const element = target instanceof Element ? target.closest(".node") : null;
  if (!element) return undefined;
  const [, pane, index] = element.id.split("-").map(Number);
  return { element, pane, index };
}

/** A node's own text. In the outline, its element also holds all that is under it. */
export function headOf(pane: number, index: number): Element | null {
  const element = elementOf(pane, index);
  return element?.querySelector(".head") ?? element;
}

function elementOf(pane: number, index: number): Element | null {
  return document.getElementById(elementIdOf(pane, index));
}

function elementIdOf(pane: number, index: number): string {
  return `node-${pane}-${index}`;
}

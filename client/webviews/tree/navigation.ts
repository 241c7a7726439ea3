// Getting about in the tree panel: from node to node, to the other pane, to the next tree, and folding a phrase away.
import type { OfferId } from "../../../server/src/lsp/messages";
import { send } from "./channel";
import { startsLine } from "./outline";
import { ANNOTATION_PANE, isLowerHalf, isSameWordSpan, MODEL_PANE, type PageState } from "./pageState";

/** `key` is an arrow's name, after "Shift+" if the selection is to grow. */
export function moveCursor(state: PageState, key: string): void {
  if (!state.cursorNode) return;
  const target = state.layout === "outline" ? targetInOutline(state, key) : targetInDrawing(state, key);
  if (target === undefined || target < 0) return;
  state.select(state.pane, target, key.startsWith("Shift") ? "extend" : "alone");
}

/** Up and down go from line to line. Along a line, forward leads into a phrase, and back leads out to the mother. */
function targetInOutline(state: PageState, key: string): number | undefined {
  const { nodes, cursor } = state;
  const pane = state.content.panes[state.pane];
  const forwardKey = pane.isRightToLeft ? "Left" : "Right";
  const isForward = key.endsWith("Down") || key.endsWith(forwardKey);
  const sisters = state.sistersOf(cursor);
  const sister = sisters[sisters.indexOf(cursor) + (isForward ? 1 : -1)];
  if (key.startsWith("Shift")) return sister;
  const stops = [...nodes.keys()].filter((index) => !isLowerHalf(nodes, index));
  if (key.endsWith("Up")) return stops.findLast((index) => index < cursor && startsLine(pane, index));
  if (key.endsWith("Down")) return stops.find((index) => index > cursor && startsLine(pane, index));
  if (isForward) return stops.find((index) => index > cursor);
  return startsLine(pane, cursor) ? nodes[cursor].parent : (sister ?? nodes[cursor].parent);
}

function targetInDrawing(state: PageState, key: string): number | undefined {
  const { nodes, cursor } = state;
  if (key.endsWith("Up")) return nodes[cursor].parent;
  if (key.endsWith("Down")) return nodes.findIndex(({ parent }) => parent === cursor);
  const step = key.endsWith("Right") ? 1 : -1;
  if (key.startsWith("Shift")) return sisterBeside(state, cursor, step);
  // From the last of its sisters, the cursor goes on to the sister of the nearest ancestor that has one.
  for (let node = cursor; node >= 0; node = nodes[node].parent) {
    const sister = sisterBeside(state, node, step);
    if (sister !== undefined) return sister;
  }
  return undefined;
}

/** Left and right are as on the screen, where a sentence in Hebrew or Arabic runs backwards. */
function sisterBeside(state: PageState, node: number, step: 1 | -1): number | undefined {
  const { nodes } = state;
  const leftToRight = state.sistersOf(node).sort((a, b) => nodes[a].x - nodes[b].x);
  return leftToRight[leftToRight.indexOf(node) + step];
}

export function goToRoot(state: PageState): void {
  if (state.cursorNode) state.select(state.pane, 0);
}

/** The one after the flag with this offer, or else the first from the cursor on. After the last comes the first. */
export function goToNextFlag(state: PageState, after?: OfferId): void {
  const { flags, panes } = state.content;
  if (flags.length === 0) return state.onChange("This tree has no flag.");
  const cursorId = state.pane === ANNOTATION_PANE ? (state.cursorNode?.id ?? 0) : 0;
  const shown = flags.findIndex(({ keep }) => keep === after);
  const fromCursor = flags.findIndex(({ node }) => node >= cursorId);
  const next = shown >= 0 ? (shown + 1) % flags.length : Math.max(0, fromCursor);
  state.chosenFlag = next;
  // A flag inside a folded phrase has no node of its own.
  const index = panes[ANNOTATION_PANE].nodes.findLastIndex(({ id = 0 }) => id <= flags[next].node);
  state.select(ANNOTATION_PANE, Math.max(0, index));
}

export function goToOtherPane(state: PageState): void {
  if (state.content.panes.length < 2) return;
  const root = 0;
  state.select(state.pane === ANNOTATION_PANE ? MODEL_PANE : ANNOTATION_PANE, root);
}

/** Moves the editor's cursor, which the panel then follows. */
export function goToTree({ content }: PageState, neighbour: "previous" | "next"): void {
  const start = content.sentence?.[neighbour];
  if (start) send({ type: "goTo", position: start });
}

export function toggleFold(state: PageState): void {
  const words = state.cursorNode?.words;
  if (!words) return;
  const { folded } = state.request;
  const otherFolds = folded.filter((span) => !isSameWordSpan(span, words));
  const wasFolded = otherFolds.length < folded.length;
  state.show({ folded: wasFolded ? otherFolds : [...otherFolds, words] });
}

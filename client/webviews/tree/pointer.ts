// The mouse in the tree panel. A click selects, dragging a node attaches it to the phrase that it is dropped on, and
// dragging the background pans. The right button opens the menu. With Annotald's keys come its ways with the mouse: a
// second click adds to the first, and the right button moves what has been clicked.
import type { Controls } from "./actions";
import { isAwaiting } from "./channel";
import { type NodeElement, nodeElementOf } from "./nodes";
import { ANNOTATION_PANE, isLowerHalf, type PageState } from "./pageState";

/** A press that moves no more than this many pixels is a click. */
const CLICK_TOLERANCE = 5;
const EDGE_WIDTH = 12;
const MAIN_BUTTON = 0;

type Place = Pick<NodeElement, "pane" | "index">;

export function followPointer(canvas: HTMLElement, state: PageState, controls: Controls): void {
  const nodeAt = (target: EventTarget | null): NodeElement | undefined => {
    const found = nodeElementOf(target);
    if (!found) return undefined;
    const { nodes } = state.content.panes[found.pane];
    return isLowerHalf(nodes, found.index) ? { ...found, index: nodes[found.index].parent } : found;
  };
  /** The tree that was clicked is about to be replaced, so the click waits, and is for the same node in the next one. */
  const inNextTree = (target: NodeElement, click: (target: Place) => void): void => {
    const find = state.finderOf(target.pane, target.index);
    controls.inTurn(() => {
      const index = find();
      if (index !== undefined) return click({ pane: target.pane, index });
      controls.forgetKeys();
      state.onChange("The node that you clicked has changed since.");
    });
  };
  const clickRight = ({ pane, index }: Place): void => {
    const isSelected = pane === state.pane && state.selection.includes(index);
    const clicked = isAnnotald(state) && state.clickCount > 0 && !state.marked ? state.selectedRange : undefined;
    if (!isSelected) state.select(pane, index);
    if (clicked && !isSelected) state.edit("reattach", [], clicked);
    else controls.openMenu();
  };
  canvas.addEventListener("pointerdown", (press) => {
    // On a Mac, Control with the main button asks for the menu.
    if (press.button !== MAIN_BUTTON || press.ctrlKey) return;
    const target = nodeAt(press.target);
    if (!target || !isAwaiting()) return followPress(canvas, state, press, nodeAt);
    inNextTree(target, ({ pane, index }) => {
      const cursorBefore = state.pane === ANNOTATION_PANE ? state.cursor : undefined;
      state.select(pane, index, press.shiftKey ? "extend" : "alone");
      if (isAnnotald(state) && !press.shiftKey) clickAsInAnnotald(state, { pane, index }, cursorBefore);
    });
  });
  canvas.addEventListener("contextmenu", (event) => {
    event.preventDefault();
    event.stopPropagation();
    const target = nodeAt(event.target);
    if (target && isAwaiting()) inNextTree(target, clickRight);
    else if (target) clickRight(target);
  });
}

function isAnnotald({ preferences }: PageState): boolean {
  return preferences["panel.keys"] === "annotald";
}

/** A second node that is a sister of the first makes a run with it. Any other leaves the first marked. */
function clickAsInAnnotald(state: PageState, { pane, index }: Place, first: number | undefined): void {
  const isSecond = state.clickCount === 1 && pane === ANNOTATION_PANE && first !== undefined && first !== index;
  if (state.clickCount > 1) state.marked = undefined;
  state.clickCount = isSecond ? 2 : 1;
  if (isSecond && state.nodes[first].parent === state.nodes[index].parent) {
    state.cursor = first;
    state.select(pane, index, "extend");
  } else if (isSecond) state.marked = state.nodes[first].range;
  state.onChange();
}

function followPress(
  canvas: HTMLElement,
  state: PageState,
  press: PointerEvent,
  nodeAt: (target: EventTarget | null) => NodeElement | undefined,
): void {
  const grabbed = nodeAt(press.target);
  const cursorBefore = state.pane === ANNOTATION_PANE ? state.cursor : undefined;
  const { scrollLeft, scrollTop } = canvas;
  // A press inside a run of selected sisters keeps the run, so that it can be dragged whole.
  const { selection } = state;
  const isInRun = grabbed?.pane === state.pane && selection.length > 1 && selection.includes(grabbed.index);
  if (grabbed && !isInRun) state.select(grabbed.pane, grabbed.index, press.shiftKey ? "extend" : "alone");
  const draggedRange = state.selectedRange;
  let dropTarget: NodeElement | undefined;
  let isDragging = false;

  const onMove = (move: PointerEvent): void => {
    const right = move.clientX - press.clientX;
    const down = move.clientY - press.clientY;
    if (Math.hypot(right, down) > CLICK_TOLERANCE) isDragging = true;
    canvas.classList.toggle("dragging", isDragging);
    if (!grabbed) {
      canvas.scrollTo(scrollLeft - right, scrollTop - down);
      return;
    }
    if (isDragging) scrollNearEdge(canvas, move);
    dropTarget?.element.classList.remove("target");
    const hovered = nodeAt(move.target);
    const canDrop = isDragging && hovered?.pane === ANNOTATION_PANE && hovered.index !== grabbed.index;
    dropTarget = canDrop ? hovered : undefined;
    dropTarget?.element.classList.add("target");
  };

  const onRelease = (): void => {
    window.removeEventListener("pointermove", onMove);
    canvas.classList.remove("dragging");
    dropTarget?.element.classList.remove("target");
    if (grabbed && isInRun && !isDragging) state.select(grabbed.pane, grabbed.index);
    if (grabbed && isAnnotald(state) && !isDragging && !press.shiftKey) clickAsInAnnotald(state, grabbed, cursorBefore);
    if (!dropTarget || !draggedRange) return;
    state.select(ANNOTATION_PANE, dropTarget.index);
    state.edit("reattach", [], draggedRange);
  };

  window.addEventListener("pointermove", onMove);
  window.addEventListener("pointerup", onRelease, { once: true });
}

/** So that a node can be dragged to a phrase that is out of view. */
function scrollNearEdge(canvas: HTMLElement, { clientX, clientY }: PointerEvent): void {
  const { left, right, top, bottom } = canvas.getBoundingClientRect();
  const overshoot = (at: number, start: number, end: number): number =>
    Math.min(0, at - start - EDGE_WIDTH) + Math.max(0, at - end + EDGE_WIDTH);
  canvas.scrollBy(overshoot(clientX, left, right), overshoot(clientY, top, bottom));
}

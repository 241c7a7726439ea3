import type { Board } from "./board";

/** A press that moves less than this many pixels is a click. */
const SLACK = 5;

function nodeAt(target: EventTarget | null): { element: Element; pane: number; index: number } | undefined {
  const element = (target as Element | null)?.closest?.(".node");
  const [, pane, index] = element?.id.split("-").map(Number) ?? [];
  return element ? { element, pane, index } : undefined;
}

/** A click selects, dragging a node attaches it to the phrase that it is dropped on, and dragging the background pans. */
export function followPointer(canvas: HTMLElement, board: Board): void {
  canvas.addEventListener("pointerdown", (down) => {
    if (down.button !== 0) return;
    const grabbed = nodeAt(down.target);
    const [left, top] = [canvas.scrollLeft, canvas.scrollTop];
    const inRun = grabbed?.pane === board.pane && board.selection.length > 1 && board.selection.includes(grabbed.index);
    if (grabbed && !inRun) board.select(grabbed.pane, grabbed.index, down.shiftKey ? "extend" : "alone");
    const [moved, control] = [board.range, new AbortController()];
    let target: ReturnType<typeof nodeAt>;
    let dragging = false;
    window.addEventListener(
      "pointermove",
      (move) => {
        dragging ||= Math.hypot(move.clientX - down.clientX, move.clientY - down.clientY) > SLACK;
        canvas.classList.toggle("dragging", dragging);
        if (!grabbed) return canvas.scrollTo(left + down.clientX - move.clientX, top + down.clientY - move.clientY);
        target?.element.classList.remove("target");
        const under = nodeAt(move.target);
        target = dragging && under?.pane === 0 && under.index !== grabbed.index ? under : undefined;
        target?.element.classList.add("target");
      },
      control,
    );
    window.addEventListener(
      "pointerup",
      () => {
        control.abort();
        canvas.classList.remove("dragging");
        target?.element.classList.remove("target");
        if (grabbed && inRun && !dragging) board.select(grabbed.pane, grabbed.index);
        if (!target || !moved) return;
        board.select(0, target.index);
        board.edit({ name: "reattach" }, moved);
      },
      control,
    );
  });
}

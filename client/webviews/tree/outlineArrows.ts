// The arrows of an outline that is on the page. Each leaves the end of its trace's line, runs along a lane beyond the
// lines that it passes, and comes back to the end of its antecedent's. So it crosses no text. Sizes are in pixels.
import { render } from "preact";
import type { PanelPane } from "../../../server/src/lsp/messages";
import { drawArrow } from "./drawing";
import { headOf } from "./nodes";

const TEXT_GAP = 4;
const CLEARANCE = 16;
const LANE_GAP = 6;
const MOST_LANES = 4;
const HEAD = { length: 6, halfWidth: 3.5 };
/** An arrow leaves below the middle of a line, so that another can arrive there. */
const DEPARTURE_SHIFT = 3;

/** What an outline keeps free at the end of its lines. */
export function roomForArrows({ arrows }: PanelPane): number {
  return CLEARANCE + LANE_GAP * Math.min(MOST_LANES, arrows.length);
}

export function drawOutlineArrows(outline: Element, { arrows, isRightToLeft }: PanelPane, paneIndex: number): void {
  const layer = outline.querySelector("svg");
  if (!layer) return;
  const frame = outline.getBoundingClientRect();
  /** `end` counts from the side on which lines start. */
  const extentOf = (element: Element): { top: number; bottom: number; end: number } => {
    const { top, bottom, left, right } = element.getBoundingClientRect();
    const end = isRightToLeft ? frame.right - left : right - frame.left;
    return { top: top - frame.top, bottom: bottom - frame.top, end };
  };
  const heads = [...outline.querySelectorAll(".head")].map(extentOf);
  const endBetween = (top: number, bottom: number): number =>
    heads.reduce((most, head) => (head.bottom >= top && head.top <= bottom ? Math.max(most, head.end) : most), 0);
  const middleOf = (index: number): number => {
    const { top, bottom } = extentOf(headOf(paneIndex, index)?.firstElementChild ?? outline);
    return (top + bottom) / 2;
  };
  const pointsOf = (...points: [number, number][]): string =>
    points.map(([along, y]) => `${isRightToLeft ? frame.width - along : along},${y}`).join(" ");

  const spans = arrows.map(({ from, to }) => ({ fromY: middleOf(from) + DEPARTURE_SHIFT, toY: middleOf(to) }));
  spans.sort((a, b) => Math.abs(a.fromY - a.toY) - Math.abs(b.fromY - b.toY));
  const lanes: { top: number; bottom: number; along: number }[] = [];
  const drawn = spans.map(({ fromY, toY }) => {
    const top = Math.min(fromY, toY);
    const bottom = Math.max(fromY, toY);
    const passed = lanes.filter((lane) => lane.top <= bottom && top <= lane.bottom);
    const free = Math.max(endBetween(top, bottom) + CLEARANCE, ...passed.map(({ along }) => along + LANE_GAP));
    const along = Math.min(free, frame.width - 1);
    lanes.push({ top, bottom, along });
    const tip = endBetween(toY, toY) + TEXT_GAP;
    const base = tip + HEAD.length;
    return drawArrow(
      pointsOf([endBetween(fromY, fromY) + TEXT_GAP, fromY], [along, fromY], [along, toY], [base, toY]),
      pointsOf([tip, toY], [base, toY - HEAD.halfWidth], [base, toY + HEAD.halfWidth]),
    );
  });
  render(drawn, layer);
}

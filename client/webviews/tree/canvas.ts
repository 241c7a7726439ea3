// The part of the tree panel that holds the trees. It chooses their layout and their scale, and keeps the cursor in view.
// Preact changes only the elements that differ from the last picture, which spares the browser most of its layout.
import { h, render } from "preact";
import type { PanelPane } from "../../../server/src/lsp/messages";
import { drawTree, PANE_MARGIN } from "./drawing";
import { drawSelection, headOf } from "./nodes";
import { drawOutline } from "./outline";
import { drawOutlineArrows } from "./outlineArrows";
import type { Layout, PageState } from "./pageState";

const LEAST_ZOOM = 0.1;
const MOST_ZOOM = 4;
const MOST_FITTING_ZOOM = 1.3;
/** At this scale the smallest text of a drawing has 11 pixels. A tree that does not fit then scrolls, or is an outline. */
const LEGIBLE_ZOOM = 0.9;

/** The pixels of the canvas that a fitted picture leaves free. */
const SPARE_WIDTH = 16;
const SPARE_HEIGHT = 8;
const TITLE_HEIGHT = 26;

export class Canvas {
  /** Undefined while the picture is fitted to the panel. */
  private chosenZoom?: number;
  /** A sentence that has once needed the outline keeps it, so that the layout does not flip with every edit. */
  private hasNeededOutline = false;
  /** All that the present picture depends on. Most refreshes only move the cursor. */
  private drawnFrom = "";
  private isNewPicture = true;

  constructor(
    readonly element: HTMLElement,
    private readonly state: PageState,
  ) {}

  /** For another sentence or another view. */
  startAfresh(): void {
    this.chosenZoom = undefined;
    this.chooseLayoutAfresh();
  }

  /** For a panel of another size. */
  chooseLayoutAfresh(): void {
    this.hasNeededOutline = false;
    this.isNewPicture = true;
  }

  /** "fit" shows the whole of a drawing, however small that makes it. */
  zoom(factor: number | "fit"): void {
    if (factor !== "fit") this.chosenZoom = Math.max(LEAST_ZOOM, Math.min(MOST_ZOOM, factor * this.scale()));
    else this.chosenZoom = this.state.layout === "drawing" ? this.fittingScale(this.state.content.panes) : undefined;
  }

  draw(): void {
    const { element, state } = this;
    const layout = this.chooseLayout();
    if (layout !== state.layout) {
      this.chosenZoom = undefined;
      this.isNewPicture = true;
    }
    state.layout = layout;
    const { panes, suggests } = state.content;
    const scale = this.scale();
    const showsLemmas = state.preferences["panel.lemmas"];
    const drawnFrom = JSON.stringify([panes, layout, scale, showsLemmas, element.offsetWidth]);
    if (drawnFrom === this.drawnFrom) return;
    this.drawnFrom = drawnFrom;

    const trees = panes.map((pane, index) => (layout === "outline" ? drawOutline : drawTree)(pane, index, scale));
    const hasTitles = panes.length > 1 || suggests;
    element.dataset.layout = layout;
    element.classList.toggle("comparing", panes.length > 1 && !suggests);
    element.classList.toggle("without-lemmas", !showsLemmas);
    const sections = trees.map((tree, index) => h("section", {}, hasTitles && h("h2", {}, panes[index].title), tree));
    render(sections, element);
    for (const [index, outline] of element.querySelectorAll(".outline").entries())
      drawOutlineArrows(outline, panes[index], index);
  }

  drawSelection(): void {
    const { element, state } = this;
    drawSelection(element, state);
    if (this.isNewPicture) element.scrollTo(0, 0);
    const inline = this.isNewPicture && state.layout === "drawing" ? "center" : "nearest";
    headOf(state.pane, state.cursor)?.scrollIntoView({ block: "nearest", inline });
    this.isNewPicture = false;
  }

  private chooseLayout(): Layout {
    const { preferences, content } = this.state;
    if (preferences["panel.layout"] !== "auto") return preferences["panel.layout"];
    // Two parses are compared at a glance. A suggestion may lie below the fold, or each new bracket would change the layout.
    const seenTogether = content.suggests ? content.panes.map((pane) => [pane]) : [content.panes];
    this.hasNeededOutline ||= seenTogether.some((panes) => this.fittingScale(panes) < LEGIBLE_ZOOM);
    return this.hasNeededOutline ? "outline" : "drawing";
  }

  private scale(): number {
    const { layout, content } = this.state;
    return this.chosenZoom ?? (layout === "outline" ? 1 : Math.max(LEGIBLE_ZOOM, this.fittingScale(content.panes)));
  }

  /** Drawn panes stand one above the other, and if there are several, each under a title. */
  private fittingScale(panes: PanelPane[]): number {
    // Each size starts from 1, so that no division is by 0.
    const pictureWidth = Math.max(1, ...panes.map(({ width }) => width)) + 2 * PANE_MARGIN;
    const pictureHeight = panes.reduce((sum, { height }) => sum + height + 2 * PANE_MARGIN, 1);
    const titleCount = panes.length > 1 || this.state.content.suggests ? panes.length : 0;
    const freeWidth = this.element.offsetWidth - SPARE_WIDTH;
    const freeHeight = this.element.offsetHeight - SPARE_HEIGHT - TITLE_HEIGHT * titleCount;
    return Math.min(MOST_FITTING_ZOOM, freeWidth / pictureWidth, freeHeight / pictureHeight);
  }
}

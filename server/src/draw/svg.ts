// Writes laid-out trees as SVG, in the colours of a theme.
import { branchesOf, CAPTION_HEIGHT, CAPTION_SIZE, type Drawing, FONT_SIZE, type Placed, textWidth } from "./layout";

/** `card` is for a background that is not known: dark ink on an opaque white card. */
export type Theme = "light" | "dark" | "card";

const LIGHT = {
  phrase: "#0451a5",
  tag: "#267f99",
  word: "#1f1f1f",
  empty: "#6e6e6e",
  step: "#1f1f1f",
  line: "#8a8a8a",
  arrow: "#8250df",
  focus: "#0060c0",
  conflict: "#b35900",
  model: "#1a7f37",
};
const DARK = {
  phrase: "#75beff",
  tag: "#4ec9b0",
  word: "#ececec",
  empty: "#a8a8a8",
  step: "#ececec",
  line: "#8f8f8f",
  arrow: "#c8a2ff",
  focus: "#4daafc",
  conflict: "#f2b94b",
  model: "#73d98c",
};

type Palette = typeof LIGHT;

export const TITLE_HEIGHT = 18;
export const PANE_GAP = 24;
const TITLE_BASELINE = 11;
const TOP_MARGIN = 3;
const BOTTOM_MARGIN = 4;
/** Between a marked node's text and the sides of its frame. */
const FRAME_PADDING = 3;

export interface Pane {
  title?: string;
  drawing: Drawing;
}

export function escapeXml(text: string): string {
  // XML 1.0 has no way to write control characters or halves of surrogate pairs.
  return text
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}

export function svgDocument(width: number, height: number, body: string, theme: Theme): string {
  const card = theme === "card" ? `<rect width="${width}" height="${height}" rx="4" fill="#fff"/>` : "";
  const font = `font-family="system-ui, 'Segoe UI', 'DejaVu Sans', sans-serif" font-size="${FONT_SIZE}" text-anchor="middle"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ${font}>${card}${body}</svg>`;
}

/** One picture with the panes side by side. */
export function drawSvg(panes: Pane[], theme: Theme): string {
  return [...svgParts(() => panes, theme, "across")].join("");
}

type Direction = "across" | "down";

/** A picture in parts. The panes are gone through twice, first for the picture's size, so that none need be held. */
export function* svgParts(panesOf: () => Iterable<Pane>, theme: Theme, direction: Direction): Generator<string> {
  const palette = theme === "dark" ? DARK : LIGHT;
  let width = 0;
  let height = 0;
  for (const { x, treeTop, paneWidth, drawing } of placed(panesOf(), direction)) {
    width = Math.max(width, x + paneWidth);
    height = Math.max(height, treeTop + drawing.height + BOTTOM_MARGIN);
  }
  yield svgDocument(Math.ceil(width), Math.ceil(height), "", theme).replace(/<\/svg>$/, "");
  for (const { x, y, treeTop, paneWidth, title, drawing } of placed(panesOf(), direction)) {
    const caption = title ? drawCaption(title, round(x + paneWidth / 2), y + TITLE_BASELINE, palette) : "";
    const treeLeft = round(x + (paneWidth - drawing.width) / 2);
    yield `${caption}<g transform="translate(${treeLeft} ${treeTop})">${drawTree(drawing, palette)}</g>`;
  }
  yield "</svg>";
}

/** `x` and `y` are a pane's top left corner. */
function* placed(
  panes: Iterable<Pane>,
  direction: Direction,
): Generator<Pane & Record<"x" | "y" | "treeTop" | "paneWidth", number>> {
  let x = 0;
  let y = TOP_MARGIN;
  for (const pane of panes) {
    const paneWidth = Math.max(pane.drawing.width, textWidth(pane.title ?? "", CAPTION_SIZE));
    const treeTop = pane.title ? y + TITLE_HEIGHT : y;
    yield { ...pane, x, y, treeTop, paneWidth };
    if (direction === "across") x += paneWidth + PANE_GAP;
    else y = treeTop + pane.drawing.height + BOTTOM_MARGIN + PANE_GAP;
  }
}

function drawTree({ nodes, arrows }: Drawing, palette: Palette): string {
  const branches = branchesOf(nodes)
    .filter((points) => points !== "")
    .map((points) => `<polyline points="${points}" fill="none" stroke="${palette.line}"/>`);
  const links = arrows.map(
    ({ line, head }) =>
      `<polyline points="${line}" fill="none" stroke="${palette.arrow}" stroke-dasharray="4 2"/><polygon points="${head}" fill="${palette.arrow}"/>`,
  );
  return branches.join("") + links.join("") + nodes.map((node) => drawNode(node, palette)).join("");
}

function drawNode(node: Placed, palette: Palette): string {
  const x = round(node.x);
  const baseline = node.y + FONT_SIZE;
  const colour = palette[node.mark ?? node.role];
  const style = node.role === "word" || node.role === "empty" ? ' font-style="italic"' : "";
  const frame = node.mark ? drawFrame(node, colour) : "";
  const text = `<text x="${x}" y="${baseline}" fill="${colour}"${style}>${escapeXml(node.text)}</text>`;
  const caption = node.caption ? drawCaption(node.caption, x, baseline + CAPTION_HEIGHT, palette) : "";
  return frame + text + caption;
}

function drawFrame({ x, y, width, height }: Placed, colour: string): string {
  const corner = `x="${round(x - width / 2 - FRAME_PADDING)}" y="${y - 0.5}"`;
  const size = `width="${round(width + 2 * FRAME_PADDING)}" height="${height + 2}"`;
  return `<rect ${corner} ${size} rx="4" fill="${colour}" fill-opacity="0.13" stroke="${colour}"/>`;
}

function drawCaption(text: string, x: number, y: number, palette: Palette): string {
  return `<text x="${x}" y="${y}" font-size="${CAPTION_SIZE}" fill="${palette.empty}">${escapeXml(text)}</text>`;
}

/** To a tenth of a pixel. */
export function round(value: number): number {
  return Math.round(value * 10) / 10;
}

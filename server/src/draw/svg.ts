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
  focus: "#4daafc",
  conflict: "#f2b94b",
  model: "#73d98c",
};

export const TITLE_HEIGHT = 18;
export const PANE_GAP = 24;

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

/** One picture with the panes side by side, or one under another. */
export function drawSvg(panes: Pane[], theme: Theme, direction: "across" | "down" = "across"): string {
  const colours = theme === "dark" ? DARK : LIGHT;
  let [x, y, width, height] = [0, 3, 0, 0];
  const groups = panes.map(({ title, drawing }) => {
    const [own, top] = [Math.max(drawing.width, textWidth(title ?? "", CAPTION_SIZE)), title ? TITLE_HEIGHT : 0];
    const heading = title
      ? `<text x="${round(x + own / 2)}" y="${y + 10}" font-size="${CAPTION_SIZE}" fill="${colours.empty}">${escapeXml(title)}</text>`
      : "";
    const branches = branchesOf(drawing.nodes).map((points) =>
      points ? `<polyline points="${points}" fill="none" stroke="${colours.line}"/>` : "",
    );
    const body = branches.join("") + drawing.nodes.map((node) => drawNode(node, colours)).join("");
    const group = `${heading}<g transform="translate(${round(x + (own - drawing.width) / 2)} ${y + top})">${body}</g>`;
    [width, height] = [Math.max(width, x + own), Math.max(height, y + top + drawing.height + 4)];
    if (direction === "across") x += own + PANE_GAP;
    else y = height + PANE_GAP;
    return group;
  });
  return svgDocument(Math.ceil(width), Math.ceil(height), groups.join(""), theme);
}

function drawNode(node: Placed, colours: typeof LIGHT): string {
  const [x, colour] = [round(node.x), colours[node.mark ?? node.role]];
  const frame = `x="${round(node.x - node.width / 2 - 3)}" y="${node.y - 0.5}" width="${round(node.width + 6)}" height="${node.height + 2}" rx="4"`;
  const box = node.mark ? `<rect ${frame} fill="${colour}" fill-opacity="0.13" stroke="${colour}"/>` : "";
  const style = node.role === "word" || node.role === "empty" ? ' font-style="italic"' : "";
  const caption = node.caption
    ? `<text x="${x}" y="${node.y + FONT_SIZE + CAPTION_HEIGHT}" font-size="${CAPTION_SIZE}" fill="${colours.empty}">${escapeXml(node.caption)}</text>`
    : "";
  return `${box}<text x="${x}" y="${node.y + FONT_SIZE}" fill="${colour}"${style}>${escapeXml(node.text)}</text>${caption}`;
}

export function round(value: number): number {
  return Math.round(value * 10) / 10;
}

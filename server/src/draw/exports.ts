import type { Tree } from "../treebank/tree";
import { treeFigure } from "./figures";
import { type Drawing, type Figure, layOut } from "./layout";
import { drawSvg } from "./svg";

const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u;

/** A whole tree at full size. One whose words are mostly written from the right starts at the right. */
export function layOutSentence(figure: Figure, packing: "ordered" | "compact" = "ordered"): Drawing {
  const drawing = layOut(figure, packing, packing === "ordered" ? 40 : 56);
  const words = drawing.nodes.filter(({ role, text }) => (role === "word" || role === "step") && /\p{L}/u.test(text));
  if (words.filter(({ text }) => RIGHT_TO_LEFT.test(text)).length > words.length / 2)
    for (const node of drawing.nodes) node.x = drawing.width - node.x;
  return drawing;
}

/** One picture, with the trees one under another. */
export function treesAsSvg(trees: Tree[]): string {
  return `${drawSvg(
    trees.map(({ root, dialect }) => ({ drawing: layOutSentence(treeFigure(root, dialect)) })),
    "card",
    "down",
  )}\n`;
}

const LATEX: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
};

/** For LaTeX's forest package. Every node is in braces, so commas, equals signs and square brackets stay text. */
export function treeAsForest({ root, dialect }: Tree): string {
  const print = ({ text, children }: Figure, depth: number): string => {
    const escaped = text.replace(/[\\~^<>|{}$&#_%]/g, (character) => LATEX[character] ?? `\\${character}`);
    const gap = children.some((child) => child.children.length > 0) ? `\n${"  ".repeat(depth + 1)}` : " ";
    return `[{${escaped}}${children.map((child) => gap + print(child, depth + 1)).join("")}]`;
  };
  return `\\begin{forest}\n${print(treeFigure(root, dialect), 0)}\n\\end{forest}\n\n`;
}

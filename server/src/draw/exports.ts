// Whole trees as pictures for use elsewhere: SVG, and LaTeX's forest package.
import { withVisibleControls } from "../treebank/dialects/words";
import type { Tree } from "../treebank/tree";
import { figuresIn, treeFigure } from "./figures";
import { type Drawing, type Figure, layOut, mirrored, type Packing } from "./layout";
import { type Pane, svgParts } from "./svg";

const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u;

/** Compact trees are derivations, whose nodes have captions. */
const ROW_HEIGHTS: Record<Packing, number> = { ordered: 40, compact: 56 };

/** A whole tree at full size. One whose words are mostly written from the right starts at the right. */
export function layOutSentence(figure: Figure, packing: Packing = "ordered"): Drawing {
  const drawing = layOut(figure, packing, ROW_HEIGHTS[packing]);
  return isRightToLeft(drawing) ? mirrored(drawing) : drawing;
}

export function isRightToLeft({ nodes }: Drawing): boolean {
  const words = nodes.filter(({ role, text }) => (role === "word" || role === "step") && /\p{L}/u.test(text));
  return words.filter(({ text }) => RIGHT_TO_LEFT.test(text)).length > words.length / 2;
}

/** One picture in parts, with the trees one under another. They are asked for twice. */
export function* treesAsSvg(treesOf: () => Iterable<Tree>): Generator<string> {
  function* panes(): Generator<Pane> {
    for (const { root, dialect } of treesOf()) yield { drawing: layOutSentence(treeFigure(root, dialect)) };
  }
  yield* svgParts(panes, "card", "down");
  yield "\n";
}

/** The special characters for which a backslash in front will not do. */
const LATEX_COMMANDS: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
};

/** For LaTeX's forest package. Every node is in braces, so commas, equals signs and square brackets stay text. */
export function treeAsForest({ root, dialect }: Tree): string {
  const top = treeFigure(root, dialect);
  const figures = figuresIn(top);
  const names = new Map<Figure, string>();
  const nameOf = (figure: Figure): string => {
    if (!names.has(figure)) names.set(figure, `n${names.size + 1}`);
    return names.get(figure) as string;
  };
  const arrows = figures.flatMap((trace) => {
    const antecedent = figures.find(({ id }) => id === trace.antecedent);
    return antecedent
      ? [`\\draw[->, dashed] (${nameOf(trace)}) to[out=south, in=south] (${nameOf(antecedent)});\n`]
      : [];
  });
  const print = (figure: Figure, depth: number): string => {
    const { text, caption, children } = figure;
    let content = `{${forLatex(text)}}`;
    if (caption) content = `{${forLatex(text)}\\\\{\\footnotesize ${forLatex(caption)}}}, align=center, base=top`;
    if (names.has(figure)) content += `, name=${nameOf(figure)}`;
    const gap = children.some((child) => child.children.length > 0) ? `\n${"  ".repeat(depth + 1)}` : " ";
    return `[${content}${children.map((child) => gap + print(child, depth + 1)).join("")}]`;
  };
  return `\\begin{forest}\n${print(top, 0)}\n${arrows.join("")}\\end{forest}\n\n`;
}

function forLatex(text: string): string {
  return withVisibleControls(text).replace(
    /[\\~^<>|{}$&#_%]/g,
    (character) => LATEX_COMMANDS[character] ?? `\\${character}`,
  );
}

// Turns trees into figures, which say what to draw but not where, and prints a figure as plain text.
import type { Dialect } from "../treebank/dialects/dialect";
import { lemmaOf, wordOf } from "../treebank/dialects/words";
import { linksOf } from "../treebank/edit/links";
import { type Constituent, excerpt, type Token } from "../treebank/sentence";
import type { Leaf, Node, Phrase, Span } from "../treebank/tree";
import type { Figure } from "./layout";

/**
 * A tree as it is written, without its wrapper and notes, with lemmas as captions and with each trace linked to its
 * antecedent. By default a node's id is its offset in the tree's text.
 */
export function treeFigure(root: Phrase, dialect: Dialect, idOf = (node: Node): number => node.start): Figure {
  const links = linksOf({ root, dialect }).filter(({ dependent }) => dependent.kind === "empty");
  const antecedents = new Map(links.map(({ dependent, antecedent }) => [dependent, idOf(antecedent)]));
  const figureOf = (node: Node): Figure => {
    const id = idOf(node);
    if (node.kind === "phrase") {
      const children = node.children.filter((child) => child.kind !== "note").map(figureOf);
      return { text: node.label, role: "phrase", id, children };
    }
    const leaf: Figure =
      node.kind === "word"
        ? { text: wordOf(node.text, dialect), caption: shownLemmaOf(node, dialect), role: "word", id, children: [] }
        : { text: node.text, role: "empty", id, antecedent: antecedents.get(node), children: [] };
    return node.label === "" ? leaf : { text: node.label, role: "tag", id, children: [leaf] };
  };
  const top = figureOf(root);
  return top.children.length === 1 ? top.children[0] : top;
}

/** Punctuation is its own lemma, which is not worth a line. */
function shownLemmaOf(leaf: Leaf, dialect: Dialect): string | undefined {
  const lemma = lemmaOf(leaf, dialect);
  return lemma !== undefined && /[\p{L}\p{N}]/u.test(lemma) ? lemma : undefined;
}

/** The figure and all under it, parents first. */
export function figuresIn(figure: Figure): Figure[] {
  return [figure, ...figure.children.flatMap(figuresIn)];
}

/** The figure over one triangle, with its first and last words. */
export function withDaughtersFolded(figure: Figure, maxWords: number): Figure {
  const leaves = figuresIn(figure).filter(({ children }) => children.length === 0);
  const overt = leaves.filter(({ role }) => role === "word");
  const words = (overt.length > 0 ? overt : leaves).map(({ text }) => ({ word: text }));
  const triangle = foldedWords(words, { start: 0, end: words.length }, maxWords);
  return { ...figure, children: [{ ...triangle, id: figure.id }] };
}

/** The words under a folded phrase get this many characters each, on average. */
const CHARACTERS_PER_WORD = 8;

function foldedWords(tokens: Token[], span: Span, maxWords: number): Figure {
  const text = clipped(excerpt(tokens, span, maxWords), CHARACTERS_PER_WORD * maxWords);
  return { text, role: "word", folded: true, children: [] };
}

/**
 * A phrase in which only the nodes that `isUnfolded` accepts show their daughters. The others show up to `maxWords`.
 */
export function partlyFoldedFigure(
  node: Constituent,
  tokens: Token[],
  isUnfolded: (node: Constituent) => boolean,
  markOf: (node: Constituent) => Figure["mark"],
  maxWords: number,
): Figure {
  const isWord = node.children.length === 0;
  const words = { ...foldedWords(tokens, node, maxWords), folded: !isWord };
  if (isWord && node.label === "") return words;
  const children =
    !isWord && isUnfolded(node)
      ? node.children.map((child) => partlyFoldedFigure(child, tokens, isUnfolded, markOf, maxWords))
      : [words];
  return { text: node.label, role: isWord ? "tag" : "phrase", mark: markOf(node), children };
}

export function clipped(text: string, maxLength: number): string {
  const characters = Array.from(text);
  return characters.length <= maxLength ? text : `${characters.slice(0, maxLength - 1).join("")}…`;
}

/** A figure in box-drawing characters, for clients without pictures. */
export function drawText({ text, caption, mark, children }: Figure, indent = ""): string {
  let heading = text;
  if (caption) heading += `  ${caption}`;
  if (mark) heading += "  ◀";
  const subtrees = children.map((child, index) => {
    const isLast = index === children.length - 1;
    const branch = isLast ? "└─ " : "├─ ";
    const underBranch = isLast ? "   " : "│  ";
    return indent + branch + drawText(child, indent + underBranch);
  });
  return [heading, ...subtrees].join("\n");
}

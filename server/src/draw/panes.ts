// A tree laid out for the tree panel, with what the panel knows of each node.
import { sameSpan, type SourcedSentence, wordSpanOf } from "../treebank/sentence";
import { nodesOf, type Span, type Tree } from "../treebank/tree";
import { isRightToLeft, layOutSentence } from "./exports";
import { treeFigure, withDaughtersFolded } from "./figures";
import { branchesOf, type Drawing, type Figure, type Placed } from "./layout";

const FOLDED_WORDS = 6;

export interface DrawnNode extends Placed {
  /** The points of the line or triangle up to its parent. */
  branch: string;
  /** Where it is in the document, if it is the annotator's. */
  span?: Span;
  words?: Span;
  label?: string;
  note?: string;
  /** Given only where the model is unsure. */
  confidence?: number;
  isHint?: boolean;
  isPinned?: boolean;
  /** Which of a suggestion's unsure places it is, from 0. */
  unsure?: number;
}

export interface DrawnPane extends Drawing {
  title: string;
  nodes: DrawnNode[];
  isRightToLeft: boolean;
}

/** What is known of each node beyond its place in the drawing, by its id. */
export type NodeDetails = Map<number, Partial<DrawnNode>>;

/** The id of an annotator's node is its offset in the tree's text. `treeStart` is where that text starts in the document. */
export function annotationDetails({ root }: Tree, { leaves }: SourcedSentence, treeStart: number): NodeDetails {
  const details: NodeDetails = new Map();
  for (const node of nodesOf(root)) {
    const span = { start: treeStart + node.start, end: treeStart + node.end };
    details.set(node.start, { span, label: node.label, words: wordSpanOf(node, leaves) });
  }
  return details;
}

/** The phrases over the words of `folded` are drawn as triangles. */
export function annotationPane({ root, dialect }: Tree, details: NodeDetails, folded: Span[]): DrawnPane {
  const withFolds = (figure: Figure): Figure => {
    const words = details.get(figure.id ?? -1)?.words;
    const isFolded = words && figure.role === "phrase" && folded.some((span) => sameSpan(span, words));
    return isFolded
      ? withDaughtersFolded(figure, FOLDED_WORDS)
      : { ...figure, children: figure.children.map(withFolds) };
  };
  return paneOf("Annotation", withFolds(treeFigure(root, dialect)), details);
}

export function paneOf(title: string, figure: Figure, details: NodeDetails, packing?: "compact"): DrawnPane {
  const drawing = layOutSentence(figure, packing);
  const { nodes } = drawing;
  const branches = branchesOf(nodes);
  const drawn = nodes.map((node, index): DrawnNode => {
    const { span, words, label, ...marks } = details.get(node.id ?? -1) ?? {};
    // A word shares its id with its tag, and a triangle with its phrase. Only the upper one is marked.
    const isLowerHalf = node.id !== undefined && nodes[node.parent]?.id === node.id;
    return { ...node, branch: branches[index], span, words, label, ...(isLowerHalf ? {} : marks) };
  });
  return { ...drawing, title, nodes: drawn, isRightToLeft: isRightToLeft(drawing) };
}

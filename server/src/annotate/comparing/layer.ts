// What comparing one layer of two annotations gives, and the wording that the layers share.
import { wordOf } from "../../treebank/dialects/words";
import { excerpt } from "../../treebank/sentence";
import { markedSpanOf, type Node, type Span, wordsOf } from "../../treebank/tree";
import type { Annotation } from "./pairing";

/** A place in each annotator's work. */
export interface Disagreement {
  first: Span;
  second: Span;
  /** What the second annotator does, as a clause without its subject. */
  claim: string;
}

/** One layer of one sentence. The spans of its disagreements are offsets in the two trees. */
export interface LayerComparison {
  compared: number;
  agreed: number;
  disagreements: Disagreement[];
}

export function disagreementAt(first: Node, second: Node, claim: string): Disagreement {
  return { first: markedSpanOf(first), second: markedSpanOf(second), claim };
}

/** For a layer in which each thing compared gives one disagreement or none. */
export function comparisonOf(compared: number, disagreements: Disagreement[]): LayerComparison {
  return { compared, agreed: compared - disagreements.length, disagreements };
}

/** The words under the nodes, as the annotator divided them. */
export function quote(nodes: Node[], { dialect }: Annotation): string {
  const tokens = nodes.flatMap((node) => wordsOf(node)).map(({ text }) => ({ word: wordOf(text, dialect) }));
  return `“${excerpt(tokens, { start: 0, end: tokens.length })}”`;
}

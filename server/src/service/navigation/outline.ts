// Finding one's way in a document: its sentences, what folds, the nodes around the cursor, and coindexed nodes.
import { wordOf } from "../../treebank/dialects/words";
import { chainAt } from "../../treebank/edit/links";
import { cached } from "../../treebank/multimap";
import { isFinished, sentenceOf } from "../../treebank/sentence";
import { type Content, type Entry, entryIndexAt, inDocument } from "../../treebank/syntax/treebank";
import { headingOf, type Leaf, markedSpanOf, nodesOf, type Span, wordsOf } from "../../treebank/tree";
import type { Document } from "../workspace/document";

/** Inner phrases fold only in this many trees around the screen: editors cap the number of ranges. */
const FOLDING_REACH = 100;

export interface Synopsis {
  words: string;
  id?: string;
  /** The tree's ID, and whether it is unfinished. */
  detail: string;
}

const synopses = new WeakMap<Content, Synopsis>();

export function synopsisOf({ kind, content }: Pick<Entry, "kind" | "content">): Synopsis {
  if (kind !== "tree") return { words: content.text, detail: "plain text" };
  return cached(synopses, content, () => {
    const sentence = sentenceOf(content.tree);
    const id = content.tree.root.children.find((child): child is Leaf => child.label === "ID" && child.kind === "note");
    const detail = [id?.text, !isFinished(sentence) && "unfinished"].filter(Boolean).join(", ");
    return { words: sentence.tokens.map(({ word }) => word).join(" "), id: id?.text, detail };
  });
}

export interface OutlineSentence extends Span, Synopsis {
  isTree: boolean;
}

/** The trees that have words, and the lines of plain text. */
export function sentencesOf({ treebank }: Document): OutlineSentence[] {
  return treebank.entries
    .filter((entry) => entry.kind !== "comment" && synopsisOf(entry).words.trim() !== "")
    .map((entry) => ({ start: entry.start, end: entry.end, isTree: entry.kind === "tree", ...synopsisOf(entry) }));
}

export interface Fold extends Span {
  /** The words that stand for it when it is folded. A comment has none. */
  words?: () => string;
}

/** Whatever could fold, outer before inner. */
export function* foldsOf({ treebank, focus }: Document): Generator<Fold> {
  const { entries, dialect } = treebank;
  const onScreen = entryIndexAt(entries, focus.start);
  for (const [index, entry] of entries.entries()) {
    const { kind, start, end, content } = entry;
    yield kind === "comment" ? { start, end } : { start, end, words: () => synopsisOf(entry).words };
    if (kind !== "tree" || Math.abs(index - onScreen) > FOLDING_REACH) continue;
    for (const node of nodesOf(content.tree.root)) {
      if (node.kind !== "phrase") continue;
      const words = (): string =>
        wordsOf(node)
          .map((leaf) => wordOf(leaf.text, dialect))
          .join(" ");
      yield { start: start + node.start, end: start + node.end, words };
    }
  }
}

/** What a selection can grow to, from the whole tree down to the label or word at the cursor. */
export function enclosingSpans(document: Document, cursor: number): Span[] {
  const located = document.locateInTree(cursor);
  const node = located?.path.at(-1);
  if (!located || !node) return [];
  const { entry, offset, path } = located;
  const part =
    node.kind !== "phrase" && offset >= node.textStart
      ? { start: node.textStart, end: node.textStart + node.text.length }
      : { start: node.labelStart, end: headingOf(node).end };
  const spans: Span[] = [...path];
  if (part.start >= 0 && part.start <= offset && offset <= part.end) spans.push(part);
  return spans.map(({ start, end }) => inDocument(entry, { start, end }));
}

/** A trace's antecedents, or all the members of its chain. */
export function coindexedWith(document: Document, cursor: number, which: ChainPart): Span[] {
  const located = document.locateInTree(cursor);
  if (!located) return [];
  const { entry, offset } = located;
  const { antecedents, members } = chainAt(entry.content.tree, offset);
  const references = members.filter((node) => !antecedents.includes(node));
  return { antecedents, members, references }[which].map((node) => inDocument(entry, markedSpanOf(node)));
}

/** The references are the members that are no antecedents. */
export type ChainPart = "antecedents" | "members" | "references";

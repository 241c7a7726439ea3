// Applies the splitter to the bare words of an unfinished tree. A word that has its tag is the annotator's, and stays.
import { wordOf } from "../treebank/dialects/words";
import { readTree } from "../treebank/syntax/reader";
import { applyEdits } from "../treebank/syntax/textEdits";
import { type TextEdit, type Tree, wordsOf } from "../treebank/tree";
import { splitDecision } from "./decisions/split";
import type { Decisions } from "./learning/decision";

/** A word's leaf, and the text that would take its place. */
export interface ProposedSplit extends TextEdit {
  word: string;
}

export function proposedSplitsOf({ root, dialect }: Tree, decisions: Decisions): ProposedSplit[] {
  const leaves = wordsOf(root);
  const words = leaves.map(({ text }) => wordOf(text, dialect));
  return (decisions.of(splitDecision)?.split(words) ?? []).flatMap((parts, position): ProposedSplit[] => {
    const { start, end, label, text } = leaves[position];
    // A word that is written with a lemma or an escape has no plain place to cut.
    const canBeCut = label === "" && text === words[position] && parts.every((part) => wordOf(part, dialect) === part);
    return parts.length > 1 && canBeCut ? [{ start, end, text: parts.join(" "), word: text }] : [];
  });
}

export function withWordsSplit(tree: Tree, decisions: Decisions): Tree {
  const splits = proposedSplitsOf(tree, decisions);
  return splits.length === 0 ? tree : readTree(applyEdits(tree.text, splits), tree.dialect);
}

import { isFinished, rawSentence, type Sentence, sentenceOf } from "../treebank/sentence";
import { type Hyphens, tokenize } from "../treebank/tokenizer";
import { isBroken } from "../treebank/tree";
import type { Entry, Treebank } from "../treebank/treebank";

/** The unfinished trees and lines of plain text. `tree` counts a file's trees from 0, or its lines of text if it has no tree. */
export function unfinishedIn(
  { entries }: Treebank,
  hyphens: Hyphens,
): { entry: Entry; tree: number; sentence: Sentence }[] {
  const counted = entries.some(({ kind }) => kind === "tree") ? "tree" : "text";
  let count = 0;
  return entries.flatMap((entry) => {
    const { kind, content } = entry;
    const tree = kind === counted ? count++ : count;
    if (kind === "text")
      return [{ entry, tree, sentence: rawSentence(tokenize(content.text, hyphens).map((word) => ({ word }))) }];
    const sentence = kind === "tree" && !isBroken(content.tree) ? sentenceOf(content.tree) : undefined;
    return sentence && !isFinished(sentence) ? [{ entry, tree, sentence }] : [];
  });
}

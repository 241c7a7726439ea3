// Drafts: the lines of plain text and unfinished trees that the model can finish.
import type { StoredModel } from "../../host/project/modelStore";
import { tokensOfLine } from "../../treebank/formats/text/tokenizer";
import { isFinished, sentenceOf } from "../../treebank/sentence";
import { rawTree } from "../../treebank/syntax/buildTree";
import { readTree } from "../../treebank/syntax/reader";
import type { Entry, Treebank } from "../../treebank/syntax/treebank";
import { hasWrapper, isBroken, type Tree } from "../../treebank/tree";

export function isToBeFinished({ kind, content }: Entry): boolean {
  return kind === "text" || (kind === "tree" && !isBroken(content.tree) && !isFinished(sentenceOf(content.tree)));
}

/** The tree of an entry: its own, or one made of its plain text in the file's wrapper. */
export function draftOf(treebank: Treebank, { kind, content }: Entry, model: StoredModel): Tree {
  if (kind === "tree") return content.tree;
  const raw = rawTree(tokensOfLine(content.text, model.about.hyphens), treebank.dialect);
  const firstRoot = treebank.entries.slice(0, 50).find((entry) => entry.kind === "tree")?.content.tree.root;
  return firstRoot && hasWrapper(firstRoot) ? readTree(`(${firstRoot.label} ${raw.text})`, raw.dialect) : raw;
}

// Exports the tree at the cursor as a picture. For a draft, that is the suggestion that is on the screen.
import { treeAsForest, treesAsSvg } from "../../draw/exports";
import { Refusal } from "../../treebank/refusal";
import { readTree } from "../../treebank/syntax/reader";
import { isToBeFinished } from "../suggesting/drafts";
import { dialectWith } from "../suggesting/suggestions";
import type { Document } from "../workspace/document";
import type { Workspace } from "../workspace/workspace";

export function exportTree(
  { offers }: Workspace,
  document: Document,
  cursor: number,
  format: "svg" | "forest",
): string {
  const entry = document.locate(cursor)?.entry;
  if (!entry) throw new Refusal("Put the cursor in a tree.");
  const suggestion = isToBeFinished(entry) ? offers.proposalFor(entry)?.text : undefined;
  if (suggestion === undefined && entry.kind !== "tree") throw new Refusal("Put the cursor in a tree.");
  const tree =
    suggestion === undefined
      ? entry.content.tree
      : readTree(suggestion, dialectWith(document.treebank, entry, suggestion));
  return format === "svg" ? [...treesAsSvg(() => [tree])].join("") : treeAsForest(tree);
}

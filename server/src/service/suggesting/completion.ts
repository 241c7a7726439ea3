// Whole trees for what an annotator has made by hand: Complete This Tree, the traces that an edit calls for, and splits.
import type { WholeOptions } from "../../annotate/completing";
import type { ProposedSplit } from "../../annotate/splitting";
import { completesTrees, NO_WHOLE_TREES } from "../../host/project/modelStore";
import { findNeeds, findSplits, treeText } from "../../host/workers/jobs";
import { Refusal } from "../../treebank/refusal";
import { applyEdits } from "../../treebank/syntax/textEdits";
import { isBroken, type TextEdit } from "../../treebank/tree";
import { type Dialogue, replacement, type Step } from "../editing/dialogue";
import type { EntryContext } from "../workspace/workspace";
import { draftOf, isToBeFinished } from "./drafts";
import { finishedText, isSameTree } from "./suggestions";
import { offeredWholeOptions, wholeOptionsFor } from "./wholeOptions";

export async function completeTreeCommand({ workspace, document, selections }: Dialogue): Promise<Step> {
  const entry = document.locate(selections[0].start)?.entry;
  if (!entry) throw new Refusal("Put the cursor in a sentence.");
  if (entry.kind === "tree" && isBroken(entry.content.tree)) throw new Refusal("Mend this tree's brackets first.");
  const model = workspace.requireModel(document);
  if (!completesTrees(model)) throw new Refusal(`${NO_WHOLE_TREES} Run "PLTIG: Train" on finished trees.`);
  // A draft is finished by the suggestion, which the annotator may have steered.
  const steered = workspace.offers.steeredTextOf(entry);
  if (steered !== undefined && isToBeFinished(entry)) return replacement(entry, steered);
  const text = await finishedText({ workspace, document, entry }, model, wholeOptionsFor(document.treebank));
  if (text === undefined) throw new Refusal("The model finds nothing missing in this tree.");
  return replacement(entry, text);
}

export interface Needs {
  /** Offsets are in the tree. */
  edits: TextEdit[];
  /** The tree's text with just those edits. */
  text: string;
}

/** The traces and indices that the tree lacks, if it is the one that was last restructured. */
export async function needsOf({ workspace, document, entry }: EntryContext): Promise<Needs | undefined> {
  const { restructured } = document;
  if (restructured?.start !== entry.start || restructured.text !== entry.content.text) return undefined;
  const model = workspace.modelOf(document);
  const whole = model && offeredWholeOptions(workspace, document, model);
  if (!model || !whole) return undefined;
  const edits = await workspace.ask(findNeeds, document, model, treeText(entry.content), { whole });
  if (edits.length === 0) return undefined;
  const inline = applyEdits(entry.content.text, edits);
  const tracesOnly: WholeOptions = { ...wholeOptionsFor(document.treebank), without: ["functions", "lemmas", "id"] };
  const laidOut = await finishedText({ workspace, document, entry }, model, tracesOnly);
  return { edits, text: laidOut !== undefined && isSameTree(laidOut, inline) ? laidOut : inline };
}

/** The fused words of an unfinished tree or a line of text. For a tree, offsets are in its text. */
export async function splitsIn({ workspace, document, entry }: EntryContext): Promise<ProposedSplit[]> {
  const model = workspace.modelOf(document);
  if (!model?.about.splitsWords || !workspace.settings.wholeTrees || !isToBeFinished(entry)) return [];
  return workspace.ask(findSplits, document, model, treeText(draftOf(document.treebank, entry, model)), {});
}

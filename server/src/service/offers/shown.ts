// Which of the offers on the screen a key means, when it is pressed in the text. Nothing is asked of the model here.
import type { Flag } from "../../annotate/flags";
import { Refusal } from "../../treebank/refusal";
import type { Entry } from "../../treebank/syntax/treebank";
import { pathAt } from "../../treebank/tree";
import { flagsMarkedIn } from "../diagnostics/foundProblems";
import type { Dialogue, Question } from "../editing/dialogue";
import { isToBeFinished } from "../suggesting/drafts";
import type { Document } from "../workspace/document";
import type { OfferId } from "./offers";

/** Asks which, where the cursor is on several flags. The answer is the offer. */
export function offerAtCursor(
  answer: "accept" | "keep",
  { workspace, document, selections, answers }: Dialogue,
): { offer: OfferId } | { question: Question } | { unshown: true } {
  const { offers } = workspace;
  if (answers.length > 0) return { offer: answers[0] };
  const located = document.locate(selections[0].start);
  if (!located) throw new Refusal("Put the cursor in a sentence.");
  const { entry, offset } = located;
  const flags = flagsAt(document, entry, offset);
  const proposal = offers.proposalFor(entry);
  if (answer === "accept" && (flags.length === 0 || proposal?.isSteered)) {
    if (proposal && offers.get(proposal.offer)) return proposal;
    workspace.requireModel(document);
    if (isToBeFinished(entry)) return { unshown: true };
  }
  if (flags.length === 0) {
    const hasOthers = flagsMarkedIn(document.shownProblems, entry).length > 0;
    throw new Refusal(hasOthers ? "Put the cursor on a flagged label." : "There is no flag in this sentence.");
  }

  const showing = offers.showing("flags at the cursor");
  const choices = flags.flatMap((flag) => {
    const { fix, keep } = showing.answersTo(document, entry, flag);
    const offer = answer === "accept" ? fix : keep;
    return offer === undefined ? [] : [{ label: flag.group, description: flag.message, answer: offer }];
  });
  if (choices.length === 0) throw new Refusal(NO_FIX);
  if (flags.length === 1) return { offer: choices[0].answer };
  const title = answer === "accept" ? "Fix which flag?" : "Keep against which flag?";
  return { question: { kind: "pick", title, choices } };
}

const NO_FIX = "The model's reading has no place for a function tag or an index of yours, so it must be made by hand.";

/** The marked flags on the label at the offset, or else on the word there, the most doubted first. */
export function flagsAt(document: Document, entry: Entry, offset: number): Flag[] {
  const marked = flagsMarkedIn(document.shownProblems, entry).sort((a, b) => b.doubt - a.doubt);
  if (marked.length === 0) return [];
  const onLabel = marked.filter(({ start, end }) => start <= offset && offset <= end);
  const node = pathAt(entry.content.tree.root, offset).at(-1);
  return onLabel.length > 0 || node?.kind === "phrase" ? onLabel : marked.filter(({ start }) => start === node?.start);
}

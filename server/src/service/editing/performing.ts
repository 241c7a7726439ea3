// Carries out whatever a user asks for at the cursor: an edit, an answer to what the model shows there, a rename, an undo.
import { isEditName } from "../../treebank/edit/namedEdits";
import { isRefused, Refusal } from "../../treebank/refusal";
import { type Applied, applyAtOnce, applyOffer, takeBack } from "../offers/applying";
import { changesOf } from "../offers/changes";
import type { Preview } from "../offers/previews";
import { offerAtCursor } from "../offers/shown";
import { previewRename } from "../querying/corpusEdits";
import { runCommand, type TreeCommandName } from "./commands";
import { type Dialogue, type Question, TEXT_HAS_CHANGED } from "./dialogue";

export type CommandName = TreeCommandName | "accept" | "keep" | "undo" | "redo" | "renameLabel";

/** `unshown` says that the sentence has a suggestion which is not on the screen, so the editor is to show it. */
export type Outcome = { question: Question } | { preview: Preview } | { unshown: true } | Applied;

/** Throws a `Refusal` if nothing can be done. */
export async function perform(name: CommandName, dialogue: Dialogue, signal: AbortSignal): Promise<Outcome> {
  const { workspace, document, selections, answers } = dialogue;
  switch (name) {
    case "undo":
    case "redo":
      return takeBack(workspace, document, name);
    case "accept":
    case "keep": {
      const shown = offerAtCursor(name, dialogue);
      return "offer" in shown ? applyOffer(workspace, shown.offer) : shown;
    }
    case "renameLabel":
      return { preview: await previewRename(workspace, document, selections[0].start, answers[0], signal) };
    default:
      return edit(name, dialogue);
  }
}

async function edit(name: TreeCommandName, dialogue: Dialogue): Promise<Outcome> {
  const { workspace, document } = dialogue;
  const { version } = document;
  const step = await runCommand(name, dialogue);
  if (isRefused(step)) throw new Refusal(step.refused);
  if (document.version !== version) throw new Refusal(TEXT_HAS_CHANGED);
  if ("question" in step) return step;
  if ("edits" in step) {
    await applyAtOnce(workspace, { changes: changesOf(document, step.edits) });
    return { summary: step.summary };
  }
  if (isEditName(name) || name === "insertEmpty") document.expectRestructuring(step.edit);
  const cursor = step.cursor - (document.locate(step.edit.start)?.entry.start ?? 0);
  return applyAtOnce(workspace, { changes: changesOf(document, [step.edit]), mark: { start: cursor, end: cursor } });
}

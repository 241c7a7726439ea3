// The suggestion as ghost text. That can only add to what is there, so the parse follows the draft, and the offer that
// comes with it removes the draft once the editor has put the parse in.
import { lineEnd, lineEndingOf } from "../../treebank/syntax/characters";
import type { Entry } from "../../treebank/syntax/treebank";
import type { TextEdit } from "../../treebank/tree";
import { changeOf } from "../offers/changes";
import type { OfferId } from "../offers/offers";
import { flagsAt } from "../offers/shown";
import type { Document } from "../workspace/document";
import type { Workspace } from "../workspace/workspace";
import { isToBeFinished } from "./drafts";
import { suggestionFor } from "./suggestions";

export interface GhostText {
  /** From the cursor to the end of its line. */
  edit: TextEdit;
  offer: OfferId;
}

/** The draft that ends with the cursor's line, if it gets ghost text. On a flag, the keys are for that. */
export function draftAtCursor(workspace: Workspace, document: Document, cursor: number): Entry | undefined {
  if (!workspace.settings.suggestions || !workspace.modelOf(document)) return undefined;
  const { text } = document;
  const end = lineEnd(text, cursor);
  const spacesBefore = /[ \t]*$/.exec(text.slice(Math.max(0, cursor - 80), cursor))?.[0].length ?? 0;
  const entry = (document.locate(cursor) ?? document.locate(cursor - spacesBefore))?.entry;
  if (!entry || entry.end > end || text.slice(entry.end, end).trim() !== "" || !isToBeFinished(entry)) return undefined;
  return flagsAt(document, entry, cursor - entry.start).length === 0 ? entry : undefined;
}

/** Where the model would split words, that parse comes second. */
export async function ghostTextsAt(workspace: Workspace, document: Document, cursor: number): Promise<GhostText[]> {
  const entry = draftAtCursor(workspace, document, cursor);
  if (!entry) return [];
  const { text } = document;
  const end = lineEnd(text, cursor);
  const context = { workspace, document, entry };
  const suggested = [suggestionFor(context)];
  if (document.project.model?.about.splitsWords) suggested.push(suggestionFor(context, "split"));
  const suggestions = [...new Set(await Promise.all(suggested).catch(() => []))].filter((found) => found !== undefined);
  if (suggestions.length === 0) return [];

  const showing = workspace.offers.showing("ghost text");
  workspace.offers.inText.set(entry.content, showing.proposal(document, entry, suggestions[0]));
  const draft = text.slice(entry.start, end);
  return suggestions.map((suggestion) => {
    const added = lineEndingOf(text) + suggestion;
    const change = { ...changeOf(document, entry, suggestion), before: draft + added, undone: draft };
    return {
      edit: { start: cursor, end, text: text.slice(cursor, end) + added },
      offer: showing.offer({ changes: [change], kind: "ghost text" }),
    };
  });
}

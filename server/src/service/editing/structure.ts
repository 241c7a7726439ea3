// What the edits of a tree share: finding the tree at the cursor, and the form of their result.
import { EditRefused } from "../../treebank/edit/selection";
import { hasLineBreak } from "../../treebank/syntax/characters";
import { layoutOf } from "../../treebank/syntax/formatting";
import type { Layout } from "../../treebank/syntax/printer";
import type { Entry, Treebank } from "../../treebank/syntax/treebank";
import type { Span, TextEdit } from "../../treebank/tree";
import { type Document, editReplacing } from "../workspace/document";

/** An edit to a document, and the offset at which the cursor goes in the text after it. */
export interface EditAndCursor {
  edit: TextEdit;
  cursor: number;
}

export function treeAt(document: Document, { start, end }: Span): { entry: Entry; offset: number } {
  const located = document.locate(start) ?? document.locate(end);
  if (located?.entry.kind !== "tree") throw new EditRefused("Put the cursor in a tree.");
  return located;
}

/** The one tree that holds the selections, and those by offsets from its start. */
export function selectedTree(document: Document, selections: Span[]): { entry: Entry; selectionsInTree: Span[] } {
  const { text } = document.treebank;
  const { entry } = treeAt(document, selections[0]);
  const reachesOutside = ({ start, end }: Span): boolean =>
    /[^ \t\r\n]/.test(text.slice(start, entry.start) + text.slice(entry.end, end));
  if (selections.some(reachesOutside)) throw new EditRefused("Select within one tree.");
  const selectionsInTree = selections.map(({ start, end }) => ({
    start: Math.max(0, start - entry.start),
    end: Math.min(entry.end, end) - entry.start,
  }));
  return { entry, selectionsInTree };
}

/** A tree on one line stays on one. */
export function layoutFor(treebank: Treebank, entry: Entry): Layout {
  return hasLineBreak(entry.content.text) ? layoutOf(treebank) : "line";
}

/** Gives an entry new text. `cursor` counts from the start of that text. */
export function replacement(entry: Entry, text: string, cursor = 0): EditAndCursor {
  return { edit: editReplacing(entry, text), cursor: entry.start + cursor };
}

export const TEXT_HAS_CHANGED = "The text has changed since. Try again.";

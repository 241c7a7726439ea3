// A change as an offer holds it: the text of some trees before and after, tied to those trees and not to their offsets.
import { clipped } from "../../draw/figures";
import { applyEdits, differenceOf } from "../../treebank/syntax/textEdits";
import { type Entry, entryIndexAt } from "../../treebank/syntax/treebank";
import type { Span, TextEdit } from "../../treebank/tree";
import { synopsisOf } from "../navigation/outline";
import type { Document } from "../workspace/document";
import type { ProjectState } from "../workspace/projects";
import { type Anchor, anchorOf, findAnchor, withNewlines } from "./anchors";

export interface TreeChange {
  uri: string;
  project: ProjectState;
  /** The entry with which the text starts. Without one, it starts with the file. */
  anchor?: Anchor;
  before: string;
  after: string;
  /** What undoing it brings back, where `before` holds more than the user wrote. */
  undone?: string;
  /** The key of a flag to keep. The text then stays as it is. */
  keeps?: string;
}

/** Gives one entry new text. By default it only stands for the entry. */
export function changeOf(document: Document, entry: Entry, after = entry.content.text): TreeChange {
  const { uri, project, treebank } = document;
  return { uri, project, anchor: anchorOf(treebank, entry), before: entry.content.text, after };
}

/** One change for each entry that the edits touch. An edit that reaches over several entries ties them into one. */
export function changesOf(document: Document, edits: TextEdit[]): TreeChange[] {
  const { uri, project, treebank, pieces } = document;
  const { entries } = treebank;
  const stretches: (Span & { entry?: Entry; edits: TextEdit[] })[] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    const entry: Entry | undefined = entries[entryIndexAt(entries, edit.start)];
    const start = entry?.start ?? 0;
    const lastTouched: Entry | undefined = entries[entryIndexAt(entries, Math.max(edit.start, edit.end - 1))];
    const end = Math.max(edit.end, lastTouched?.end ?? 0);
    const previous = stretches.at(-1);
    if (previous && (start < previous.end || start === previous.start)) {
      previous.end = Math.max(previous.end, end);
      previous.edits.push(edit);
    } else stretches.push({ entry, start, end, edits: [edit] });
  }
  return stretches.map(({ entry, start, end, edits: inStretch }) => {
    const before = pieces.slice(start, end);
    const local = inStretch.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start }));
    return { uri, project, anchor: entry && anchorOf(treebank, entry), before, after: applyEdits(before, local) };
  });
}

/** A change where its trees are now. `text` is to replace `found`. */
export interface PlacedChange extends TextEdit {
  found: string;
}

/** There is none if one of its trees has changed. */
export function placeChange(document: Document, { anchor, before, after }: TreeChange): PlacedChange | undefined {
  const start = anchor ? findAnchor(document.treebank, anchor)?.start : 0;
  if (start === undefined) return undefined;
  const following = document.pieces.slice(start, start + 2 * before.length);
  if (following.startsWith(before)) return { start, end: start + before.length, found: before, text: after };
  const found = following.slice(0, offsetIn(following, before, before.length));
  if (withNewlines(found) !== withNewlines(before)) return undefined;
  return { start, end: start + found.length, found, text: withLineEndsOf(found, after) };
}

/** The smallest edit that makes it. */
export function editOf({ start, found, text }: PlacedChange): TextEdit {
  const edit = differenceOf(found, text);
  return { ...edit, start: start + edit.start, end: start + edit.end };
}

/** Carries an offset over from `source` to a text that is the same up to there, but for its line ends. */
export function offsetIn(text: string, source: string, offset: number): number {
  let at = 0;
  for (let left = withNewlines(source.slice(0, offset)).length; left > 0; left--)
    at += text.startsWith("\r\n", at) ? 2 : 1;
  return at;
}

const LINE_END = /\r\n?|\n/g;

function withLineEndsOf(model: string, text: string): string {
  const ends = model.match(LINE_END) ?? [];
  let line = -1;
  return text.replace(LINE_END, (own) => ends[Math.min(++line, ends.length - 1)] ?? own);
}

/** Its first words and its ID, by which a user knows a tree. */
export function describeTrees({ anchor }: TreeChange): string {
  if (!anchor) return "The start";
  const { content } = anchor;
  const { words, id } = synopsisOf({ kind: content.text.includes("(") ? "tree" : "text", content });
  return `“${clipped(words || content.text, 60)}”${id ? ` (${id})` : ""}`;
}

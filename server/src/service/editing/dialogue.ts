// What a command is given and returns, and the tree that it works on. It keeps no state: it is run again with each new answer.
import type { Dialect } from "../../treebank/dialects/dialect";
import { changeTree } from "../../treebank/edit/edits";
import { Refusal } from "../../treebank/refusal";
import { hasLineBreak, lineEndingOf } from "../../treebank/syntax/characters";
import { layoutOf } from "../../treebank/syntax/formatting";
import type { Layout } from "../../treebank/syntax/printer";
import type { Entry, Treebank } from "../../treebank/syntax/treebank";
import type { Node, Phrase, Span, TextEdit } from "../../treebank/tree";
import { type Document, editReplacing } from "../workspace/document";
import type { Workspace } from "../workspace/workspace";

export interface Dialogue {
  workspace: Workspace;
  document: Document;
  selections: Span[];
  /** To the command's questions so far, in order. */
  answers: string[];
}

export interface Choice {
  label: string;
  description?: string;
  /** What picking it answers, if not its label. */
  answer?: string;
}

/** A label may be picked or typed too, and what is typed takes the case of the choices. */
export type Question =
  | { kind: "pick" | "pick or type" | "label"; title: string; choices: Choice[] }
  | { kind: "type"; title: string; value?: string };

/** An edit to a document, and the offset at which the cursor goes in the text after it. */
export interface EditAndCursor {
  edit: TextEdit;
  cursor: number;
}

/** Edits all over a file, which leave the cursor where it is, and a line that says what they did. */
export interface WholeFileEdit {
  edits: TextEdit[];
  summary: string;
}

export type Step = { question: Question } | EditAndCursor | WholeFileEdit;

/** A copy of the selected tree, for a command to change in place. */
export interface Draft {
  root: Phrase;
  dialect: Dialect;
  /** By offsets in the tree. */
  selections: Span[];
  /** The edit that puts the copy in the tree's place, with the cursor on the node. */
  finish(node: Node): EditAndCursor;
}

export function draftOf({ document, selections }: Dialogue): Draft {
  const { entry, selectionsInTree } = selectedTree(document, selections);
  const { tree } = entry.content;
  const { treebank } = document;
  const { root, print } = changeTree(tree, layoutFor(treebank, entry), lineEndingOf(treebank.text));
  const finish = (node: Node): EditAndCursor => {
    const { text, cursor } = print(node);
    if (text === tree.text) throw new Refusal("The tree is like that already.");
    return replacement(entry, text, cursor);
  };
  return { root, dialect: tree.dialect, selections: selectionsInTree, finish };
}

/** The one of the options whose choice was given as the answer, in capitals or not. */
export function chosen<Option extends Choice>(options: Option[], answer: string): Option {
  const answerOf = (option: Option): string => option.answer ?? option.label;
  const option =
    options.find((candidate) => answerOf(candidate) === answer) ??
    options.find((candidate) => answerOf(candidate).toLowerCase() === answer.toLowerCase());
  if (option) return option;
  throw new Refusal(`"${answer}" is not one of the choices: ${options.slice(0, 8).map(answerOf).join(", ")}.`);
}

/** The question that offers the options. They may hold more than a choice does, which is not sent. */
export function pickFrom(title: string, options: Choice[]): Step {
  const choices = options.map(({ label, description, answer }) => ({ label, description, answer }));
  return { question: { kind: "pick", title, choices } };
}

export function treeAt(document: Document, { start, end }: Span): { entry: Entry; offset: number } {
  const located = document.locate(start) ?? document.locate(end);
  if (located?.entry.kind !== "tree") throw new Refusal("Put the cursor in a tree.");
  return located;
}

/** The one tree that holds the selections, and those by offsets from its start. */
export function selectedTree(document: Document, selections: Span[]): { entry: Entry; selectionsInTree: Span[] } {
  const { text } = document.treebank;
  const { entry } = treeAt(document, selections[0]);
  const reachesOutside = ({ start, end }: Span): boolean =>
    /[^ \t\r\n]/.test(text.slice(start, entry.start) + text.slice(entry.end, end));
  if (selections.some(reachesOutside)) throw new Refusal("Select within one tree.");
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

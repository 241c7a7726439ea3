// What the tree panel will show once an edit has been made. The panel's page runs this too, so that it can draw an edit
// while the editor is still making it.
import type { Dialect } from "../treebank/dialects/dialect";
import { editTree, isEditName, lacksAnswer } from "../treebank/edit/namedEdits";
import { isRefused } from "../treebank/refusal";
import { isFinished, sourcedSentenceOf } from "../treebank/sentence";
import type { Layout } from "../treebank/syntax/printer";
import { readTree } from "../treebank/syntax/reader";
import { pathAt, type Span } from "../treebank/tree";
import { annotationDetails, annotationPane, type DrawnPane } from "./panes";

/** A tree's text, and how its file reads and prints trees. */
export interface TreeSource {
  text: string;
  dialect: Dialect;
  layout: Layout;
  newline: string;
}

export interface EditedPane {
  text: string;
  pane: DrawnPane;
  /** The id of the edited node. */
  selected?: number;
  finished: boolean;
}

/**
 * Selections and the pane's spans are offsets in the tree's text. There is no pane for a command that is no structure
 * edit, lacks an answer, is refused or changes nothing.
 */
export function editedPane(
  source: TreeSource,
  { name, answers }: { name: string; answers: string[] },
  selections: Span[],
  folded: Span[],
): EditedPane | undefined {
  if (!isEditName(name) || lacksAnswer({ name, answers })) return undefined;
  const { dialect, layout, newline } = source;
  const edited = editTree(readTree(source.text, dialect), { name, answers }, selections, layout, newline);
  if (isRefused(edited) || edited.text === source.text) return undefined;
  const tree = readTree(edited.text, dialect);
  const sourced = sourcedSentenceOf(tree);
  return {
    text: edited.text,
    pane: annotationPane(tree, annotationDetails(tree, sourced, 0), folded),
    selected: pathAt(tree.root, edited.cursor).at(-1)?.start,
    finished: isFinished(sourced.sentence),
  };
}

// Edits to many files at once: Change Every Match, and renaming a label. Each is previewed before it is made.
import { nextTurn } from "../../host/clock";
import { plural } from "../../host/files/places";
import { refuseReadOnly } from "../../host/files/writeFile";
import { editEach, type LabelPart, labelPartAt, renameIn } from "../../search/bulkEdits";
import { isLabel } from "../../treebank/dialects/labels";
import {
  type EditName,
  isEditName,
  lacksAnswer,
  NAMED_EDITS,
  type NamedEdit,
  PLAIN_EDITS,
} from "../../treebank/edit/namedEdits";
import { Refusal } from "../../treebank/refusal";
import { readTree } from "../../treebank/syntax/reader";
import { applyEdits } from "../../treebank/syntax/textEdits";
import { inDocument, treesOf } from "../../treebank/syntax/treebank";
import { isBroken, type Span, type TextEdit, type Tree, wordsOf } from "../../treebank/tree";
import type { Question } from "../editing/dialogue";
import { changesOf } from "../offers/changes";
import { type Preview, previewOf } from "../offers/previews";
import { workspaceCorpusOf } from "../workspace/corpus";
import { type Document, editReplacing } from "../workspace/document";
import { stopIfCancelled } from "../workspace/editor";
import type { Workspace } from "../workspace/workspace";
import { describePattern, matchesInWorkspace } from "./searchWorkspace";

export interface DocumentEdits {
  document: Document;
  edits: TextEdit[];
}

/** Gathers edits, and makes sure at the end that their offsets still hold. */
export class CorpusEdit {
  private readonly byDocument = new Map<Document, { version: number; edits: TextEdit[] }>();

  add(document: Document, edit: TextEdit): void {
    const gathered = this.byDocument.get(document) ?? { version: document.version, edits: [] };
    gathered.edits.push(edit);
    this.byDocument.set(document, gathered);
  }

  edits(): DocumentEdits[] {
    return Array.from(this.byDocument, ([document, { version, edits }]) => {
      if (document.version !== version)
        throw new Refusal(`${document.name} was edited while the change was worked out. Try again.`);
      if (document.diskEncoding !== undefined) refuseReadOnly(document.name);
      return { document, edits };
    });
  }

  preview(workspace: Workspace, title: string, summaryOf: (trees: number) => string): Preview {
    const changes = this.edits().flatMap(({ document, edits }) => changesOf(document, edits));
    return previewOf(workspace, title, { changes }, summaryOf(changes.length));
  }
}

const BULK_EDITS: EditName[] = [
  "relabel",
  "toggleFunctionTag",
  "wrap",
  ...PLAIN_EDITS,
  "insertEmptyBefore",
  "insertEmptyAfter",
];

const WHAT_TO_TYPE: Record<NonNullable<NamedEdit["asks"]>, string> = {
  "phrase label": "The bracket's label",
  label: "The new label. A bare category keeps the function tags",
  "function tag": "The function tag",
  "empty element": "A label and a text, as in NP *T*",
};

/** Asks which node, if the pattern names several, and which edit. Then it previews that edit at every match. */
export async function changeMatches(
  workspace: Workspace,
  { uri, pattern, answers: given }: { uri?: string; pattern: string; answers: string[] },
  signal: AbortSignal,
): Promise<{ question: Question } | { preview: Preview }> {
  const { names, problem } = describePattern(pattern);
  if (problem) throw new Refusal(problem);
  const [node, name, ...answers]: (string | undefined)[] = names.length > 1 ? given : [names[0], ...given];
  if (node === undefined && names.length > 1)
    return { question: { kind: "pick", title: "The node to change", choices: names.map((label) => ({ label })) } };
  if (name === undefined || !isEditName(name)) {
    const choices = BULK_EDITS.map((answer) => ({ label: NAMED_EDITS[answer].title, answer }));
    return { question: { kind: "pick", title: `The change to ${node ?? "each match"}`, choices } };
  }
  const edit = { name, answers: answers as string[] };
  if (lacksAnswer(edit)) return { question: { kind: "type", title: WHAT_TO_TYPE[NAMED_EDITS[name].asks ?? "label"] } };

  const corpusEdit = new CorpusEdit();
  const refusals: string[] = [];
  for await (const { document, matches } of matchesInWorkspace(workspace, { uri, pattern, node }, signal)) {
    for (const { entry, hits } of matches) {
      if (hits.length === 0) continue;
      const targets = hits.map((hit) => hit.node);
      const { text, refused } = editEach(entry.content.tree, targets, edit);
      refusals.push(...refused);
      if (text !== entry.content.text) corpusEdit.add(document, editReplacing(entry, text));
    }
  }
  const leftAlone = refusals.length > 0 ? ` Left alone at ${plural(refusals.length, "node")}: ${refusals[0]}` : "";
  const summaryOf = (trees: number): string => `${plural(trees, "tree")} to change.${leftAlone}`;
  return { preview: corpusEdit.preview(workspace, `Change the matches of ${pattern}`, summaryOf) };
}

const TREES_IN_A_TURN = 200;

/** The category, tag or function tag at the cursor. */
export function labelAt(document: Document, cursor: number): { part: LabelPart; span: Span } | undefined {
  const located = document.locateInTree(cursor);
  if (!located || located.path.length < 2) return undefined;
  const { entry, offset, path } = located;
  const part = labelPartAt(path[path.length - 1], offset, entry.content.tree);
  return part && { part, span: inDocument(entry, { start: part.start, end: part.start + part.name.length }) };
}

/** Renames the category, tag or function tag at the cursor in the whole workspace. */
export async function renameLabel(
  workspace: Workspace,
  document: Document,
  cursor: number,
  newName: string,
  signal: AbortSignal,
): Promise<{ corpusEdit: CorpusEdit; title: string }> {
  const part = labelAt(document, cursor)?.part;
  if (!part) throw new Refusal("Put the cursor on a label to rename it.");
  if (!isLabel(newName))
    throw new Refusal(`"${newName}" cannot be a label: a label is not empty, and has no spaces or round brackets.`);
  const corpusEdit = new CorpusEdit();
  let brokenTrees = 0;
  for await (const other of workspaceCorpusOf(workspace, document.project, document)) {
    const { version } = other;
    for (const [index, entry] of treesOf(other.treebank).entries()) {
      // A cancellation can arrive only between turns.
      if (index % TREES_IN_A_TURN === 0) await nextTurn();
      stopIfCancelled(signal);
      if (other.version !== version) throw new Refusal(`${other.name} was edited meanwhile. Try again.`);
      if (!entry.content.text.includes(part.name)) continue;
      const { tree } = entry.content;
      if (isBroken(tree)) brokenTrees++;
      const edits = renameIn(tree, part, newName);
      if (edits.length > 0 && changesWords(tree, edits))
        throw new Refusal(`Renaming ${part.name} to ${newName} would change which leaves are words in ${other.name}.`);
      for (const edit of edits) corpusEdit.add(other, inDocument(entry, edit));
    }
  }
  if (brokenTrees > 0) {
    const message = `${part.name} stays as it is in ${plural(brokenTrees, "tree")} whose brackets are broken.`;
    workspace.editor.tell("warning", message);
  }
  return { corpusEdit, title: `Rename ${part.name} to ${newName}` };
}

export async function previewRename(
  workspace: Workspace,
  document: Document,
  cursor: number,
  newName: string,
  signal: AbortSignal,
): Promise<Preview> {
  const { corpusEdit, title } = await renameLabel(workspace, document, cursor, newName, signal);
  return corpusEdit.preview(workspace, title, (trees) => `${plural(trees, "tree")} to change.`);
}

function changesWords(tree: Tree, edits: TextEdit[]): boolean {
  const edited = readTree(applyEdits(tree.text, edits), tree.dialect);
  return wordsOf(edited.root).length !== wordsOf(tree.root).length;
}

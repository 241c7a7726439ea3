// Writes changes where their trees are now, in the editor or on disk: all of them, or none. Every edit of a treebank that
// the server makes comes through here.
import { now, pause } from "../../host/clock";
import { replacementOf } from "../../host/files/editFile";
import { type FileSource, readSource } from "../../host/files/readFile";
import { pathOf } from "../../host/files/uris";
import { refuseReadOnly, replaceUnchangedFiles } from "../../host/files/writeFile";
import { appendTo } from "../../treebank/multimap";
import { Refusal } from "../../treebank/refusal";
import type { PiecedText } from "../../treebank/syntax/piecedText";
import { applyEdits } from "../../treebank/syntax/textEdits";
import type { TextEdit } from "../../treebank/tree";
import { documentAt } from "../workspace/corpus";
import { Document, type DocumentSpan } from "../workspace/document";
import type { Workspace } from "../workspace/workspace";
import { withNewlines } from "./anchors";
import { changesOf, describeTrees, editOf, type PlacedChange, placeChange, type TreeChange } from "./changes";
import type { Offer } from "./offers";

export interface Written {
  /** The changes that take it back. */
  inverse: TreeChange[];
  /** The first change, in the text as it now is. */
  first?: DocumentSpan;
  /** The open files that were edited, and are not saved by this. */
  edited: string[];
  fileCount: number;
}

/** One file's share of the changes. */
interface Target {
  document: Document;
  /** Set if it is written on disk. */
  source?: FileSource;
  changes: TreeChange[];
}

interface PlacedTarget extends Target {
  /** The document's text when the changes were placed. */
  pieces: PiecedText;
  placed: (PlacedChange & Pick<TreeChange, "undone">)[];
  edits: TextEdit[];
}

/** Throws a `Refusal` that names the tree, if one has changed. */
export async function writeChanges(workspace: Workspace, { changes, kind }: Offer): Promise<Written> {
  const found: Target[] = [];
  for (const ofFile of byFile(changes).values()) found.push(await targetOf(workspace, ofFile, kind));
  // Nothing is awaited from here until the editor is asked, so the texts stay as they are.
  const targets = found.map((target) => placeTarget(workspace, target)).filter(({ edits }) => edits.length > 0);
  const inEditor = targets.filter(({ source }) => !source);
  const restoreDisk = writeOnDisk(targets);
  try {
    if (inEditor.length > 0) await workspace.editor.edit(inEditor, kind);
  } catch (error) {
    restoreDisk();
    throw error;
  }
  const results: { document: Document; undoing: TextEdit[] }[] = [];
  for (const target of targets) results.push(await resultOf(workspace, target));
  return {
    inverse: results.flatMap(({ document, undoing }) => changesOf(document, undoing)),
    first: results.map(({ document, undoing: [{ start, end }] }) => ({ document, start, end })).at(0),
    edited: inEditor.map(({ document }) => document.uri),
    fileCount: targets.length,
  };
}

export function byFile(changes: TreeChange[]): Map<string, TreeChange[]> {
  const files = new Map<string, TreeChange[]>();
  for (const change of changes) appendTo(files, change.uri, change);
  return files;
}

async function targetOf(workspace: Workspace, changes: TreeChange[], kind: Offer["kind"]): Promise<Target> {
  const [{ uri, project }] = changes;
  const document = await documentAt(workspace, uri, project);
  const isOpen = document.diskEncoding === undefined;
  const path = pathOf(uri);
  if (path === undefined || (isOpen && kind !== "rewrite")) return { document, changes };
  const reading = readSource(path, project.settings.encoding);
  const source = await (isOpen ? reading.catch(() => undefined) : reading);
  if (source?.text === document.text && !isOpen) return { document, source, changes };
  // Saving would give all the lines of an open file one line end, so one that has several is changed on disk too.
  const differsInLineEnds =
    source && source.text !== document.text && withNewlines(source.text) === withNewlines(document.text);
  if (source && (!isOpen || (differsInLineEnds && hasMixedLineEnds(source.text))))
    return { document: new Document(uri, 0, source.text, project), source, changes };
  refuseReadOnly(path);
  return { document, changes };
}

function hasMixedLineEnds(text: string): boolean {
  return [/\r\n/, /(?<!\r)\n/, /\r(?!\n)/].filter((lineEnd) => lineEnd.test(text)).length > 1;
}

function placeTarget(workspace: Workspace, target: Target): PlacedTarget {
  const { document, changes } = target;
  const refuse = (change: TreeChange): never => {
    const file = workspace.projects.shortNameOf(document.name);
    throw new Refusal(`${describeTrees(change)} in ${file} has changed since, so nothing was written.`);
  };
  const inOrder = changes
    .map((change) => ({ ...(placeChange(document, change) ?? refuse(change)), undone: change.undone, change }))
    .filter(({ found, text }) => found !== text)
    .sort((a, b) => a.start - b.start);
  const overlapping = inOrder.find(({ start }, index) => index > 0 && start < inOrder[index - 1].end);
  if (overlapping) refuse(overlapping.change);
  return { ...target, pieces: document.pieces, placed: inOrder, edits: inOrder.map(editOf) };
}

/** Returns a function that puts the old bytes back. */
function writeOnDisk(targets: PlacedTarget[]): () => void {
  const files = targets.flatMap(({ source, edits }) => (source && replacementOf(source, edits)) ?? []);
  replaceUnchangedFiles(files);
  return () => replaceUnchangedFiles(files.map(({ path, read, content }) => ({ path, read: content, content: read })));
}

/** The editor tells of its edit about when it answers. It is waited for this many milliseconds at most. */
const LONGEST_ECHO = 2000;

/** The text after the changes, and the edits of it that take them back. */
async function resultOf(
  workspace: Workspace,
  { document, pieces, placed, edits }: PlacedTarget,
): Promise<{ document: Document; undoing: TextEdit[] }> {
  let shift = 0;
  const undoing = placed.map(({ start, found, text, undone = found }) => {
    const edit = { start: start + shift, end: start + shift + text.length, text: undone };
    shift += text.length - found.length;
    return edit;
  });
  const deadline = now() + LONGEST_ECHO;
  while (workspace.isOpen(document) && document.pieces === pieces && now() < deadline) await pause(1);
  const isAsWritten =
    document.pieces !== pieces &&
    document.text.length === pieces.whole.length + shift &&
    undoing.every(({ start, end }, index) => document.pieces.slice(start, end) === placed[index].text);
  if (isAsWritten) return { document, undoing };
  return { document: new Document(document.uri, 0, applyEdits(pieces.whole, edits), document.project), undoing };
}

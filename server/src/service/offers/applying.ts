// Taking an offer, finding the node that one points at, and taking back what was written.
import { plural } from "../../host/files/places";
import { pathOf } from "../../host/files/uris";
import { lineOfKept, storeKeptFlags } from "../../host/project/keptFlags";
import { appendTo } from "../../treebank/multimap";
import { ignoreRefusal, Refusal } from "../../treebank/refusal";
import { differenceOf } from "../../treebank/syntax/textEdits";
import { documentAt } from "../workspace/corpus";
import type { Document, DocumentSpan } from "../workspace/document";
import type { ProjectState } from "../workspace/projects";
import type { Workspace } from "../workspace/workspace";
import { offsetIn, placeChange, type TreeChange } from "./changes";
import type { Offer, OfferId } from "./offers";
import { type Preview, previewOf } from "./previews";
import { byFile, writeChanges } from "./writing";

export interface Applied {
  /** Where the cursor goes. */
  cursor?: DocumentSpan;
  /** What it did, where that is not all in view. */
  summary?: string;
  /** The open files that a rewrite has edited. The editor saves those that had no unsaved text before. */
  edited?: string[];
}

/** Writes what the offer showed, less the changes at the indices `skipped`, or throws a `Refusal`. It applies once. */
export function applyOffer(workspace: Workspace, id: OfferId, skipped: number[] = []): Promise<Applied> {
  return workspace.history.inTurn(async () => {
    const offer = workspace.offers.get(id);
    if (!offer) throw new Refusal("That is no longer on offer, so nothing was written.");
    const unwanted = new Set(skipped);
    const applied = await make(workspace, { ...offer, changes: offer.changes.filter((_, at) => !unwanted.has(at)) });
    workspace.offers.withdraw(id);
    return applied;
  });
}

/** For a command that says itself what it does, and so needs no showing. */
export function applyAtOnce(workspace: Workspace, offer: Offer): Promise<Applied> {
  return workspace.history.inTurn(() => make(workspace, offer));
}

async function make(workspace: Workspace, offer: Offer): Promise<Applied> {
  const { changes, mark, kind } = offer;
  const { first, inverse, edited, fileCount } = await writeChanges(workspace, offer);
  const kept = keepFlags(workspace, changes);
  if (kind === "rewrite") {
    if (offer.isUndoing) workspace.history.rewrites.pop();
    else if (inverse.length > 0) workspace.history.noteRewrite(inverse);
    if (kept > 0) return { edited, summary: `Kept ${plural(kept, "flag")}.` };
    return { edited, summary: `Changed ${plural(changes.length, "tree")} in ${plural(fileCount, "file")}.` };
  }
  if (!first) return {};
  workspace.history.noteEdit(first.document, { made: changes, inverse });
  return { cursor: cursorIn(first, mark?.start ?? 0) };
}

function cursorIn({ document, start, end }: DocumentSpan, offset: number): DocumentSpan {
  const cursor = Math.min(start + offset, end);
  return { document, start: cursor, end: cursor };
}

function keepFlags(workspace: Workspace, changes: TreeChange[]): number {
  const linesByProject = new Map<ProjectState, string[]>();
  for (const { uri, project, keeps } of changes)
    if (keeps) appendTo(linesByProject, project, lineOfKept(project, { key: keeps, file: pathOf(uri) ?? uri }));
  for (const [project, lines] of linesByProject) {
    if (project.isOnDisk) storeKeptFlags(project, [...new Set(lines)]);
    for (const line of lines) project.keptFlags.add(line);
  }
  if (linesByProject.size > 0) workspace.announceChange();
  return [...linesByProject.values()].flat().length;
}

/** Where the offer's node is now. There is none if its tree has changed. */
export async function locateOffer(workspace: Workspace, id: OfferId): Promise<DocumentSpan | undefined> {
  const { changes: [change] = [], mark = { start: 0, end: 0 } } = workspace.offers.get(id) ?? {};
  if (!change) return undefined;
  const document = await documentAt(workspace, change.uri, change.project);
  const placed = placeChange(document, change);
  if (!placed) return undefined;
  const offsetOf = (offset: number): number => placed.start + offsetIn(placed.found, change.before, offset);
  return { document, start: offsetOf(mark.start), end: offsetOf(mark.end) };
}

/** Takes back the file's last edit, or the last taking back. */
export function takeBack(workspace: Workspace, document: Document, direction: "undo" | "redo"): Promise<Applied> {
  const { history } = workspace;
  return history.inTurn(async () => {
    const changes = history.latest(document, direction)?.inverse;
    if (!changes) throw new Refusal(`There is no edit to ${direction}. What you typed in the text is undone there.`);
    const { first, inverse } = await writeChanges(workspace, { changes });
    history.noteTakenBack(document, direction, { made: changes, inverse });
    const [{ before, after }] = changes;
    const changedNode = Math.max(0, after.lastIndexOf("(", differenceOf(before, after).start));
    return { cursor: first && cursorIn(first, changedNode) };
  });
}

/** If some of its trees have been edited since, the rest are offered in a preview. */
export function undoRewrite(workspace: Workspace): Promise<Applied | { preview: Preview }> {
  const { history } = workspace;
  return history.inTurn(async () => {
    const changes = history.rewrites.at(-1);
    if (!changes) throw new Refusal("There is no rewrite to undo.");
    const standing = await standingOf(workspace, changes);
    if (standing.length < changes.length) {
      const isStanding = new Set(standing);
      const files = [...byFile(changes.filter((change) => !isStanding.has(change))).keys()];
      const first = workspace.projects.shortNameOf(pathOf(files[0]) ?? files[0]);
      const where = files.length > 1 ? `${first} and ${plural(files.length - 1, "other file")}` : first;
      const left = `${plural(changes.length - standing.length, "tree")} in ${where} cannot be, having been edited or moved since.`;
      const summary = `${plural(standing.length, "tree")} to change back. ${left}`;
      if (standing.length === 0) history.rewrites.pop();
      return { preview: previewOf(workspace, "Undo the rewrite", { changes: standing, isUndoing: true }, summary) };
    }
    const written = await writeChanges(workspace, { changes, kind: "rewrite" });
    history.rewrites.pop();
    return { edited: written.edited, summary: `Undid the rewrite in ${plural(written.fileCount, "file")}.` };
  });
}

async function standingOf(workspace: Workspace, changes: TreeChange[]): Promise<TreeChange[]> {
  const standing: TreeChange[][] = [];
  for (const [uri, ofFile] of byFile(changes)) {
    const document = await documentAt(workspace, uri, ofFile[0].project).catch(ignoreRefusal);
    standing.push(ofFile.filter((change) => document && placeChange(document, change)));
  }
  return standing.flat();
}

// Makes the edits that the server sends. Each is for one version of a text, and is refused on any other.
import { Range, type TextDocument, window, workspace, WorkspaceEdit } from "vscode";
import {
  type ApplyWorkspaceEditParams,
  type ApplyWorkspaceEditResult,
  TextDocumentEdit,
  TextEdit,
} from "vscode-languageclient/node";
import { DRAFT_REMOVAL } from "../../../server/src/lsp/messages";
import { tickStep } from "../welcome/walkthroughSteps";
import { findOpenDocument } from "./documents";

interface DocumentEdits {
  document: TextDocument;
  version: number;
  edits: { range: Range; newText: string }[];
}

export async function makeServerEdit({ label, edit }: ApplyWorkspaceEditParams): Promise<ApplyWorkspaceEditResult> {
  const files: DocumentEdits[] = [];
  for (const { textDocument, edits } of (edit.documentChanges ?? []).filter(TextDocumentEdit.is)) {
    const document = findOpenDocument(textDocument.uri);
    if (document?.version !== textDocument.version) return { applied: false };
    const converted = edits.filter(TextEdit.is).map(({ range: { start, end }, newText }) => ({
      range: new Range(start.line, start.character, end.line, end.character),
      newText,
    }));
    files.push({ document, version: document.version, edits: converted });
  }
  const isGhostText = label === DRAFT_REMOVAL;
  if (!(await make(files, isGhostText))) return { applied: false };
  if (isGhostText) tickStep("finishedTree");
  // An editor that is read-only drops the edit, and still says that it made it.
  if (files.every(({ document, version }) => document.version === version))
    return { applied: false, failureReason: "The file is read-only, so nothing was changed." };
  return { applied: true };
}

/** Only an editor's own edit can share an undo step, as the removal of a draft must with the ghost text before it. */
function make(files: DocumentEdits[], sharesUndoStep: boolean): Thenable<boolean> {
  const editor = [window.activeTextEditor, ...window.visibleTextEditors].find(
    (visible) => visible?.document === files[0].document,
  );
  if (editor && files.length === 1)
    return editor.edit(
      (builder) => {
        for (const { range, newText } of files[0].edits) builder.replace(range, newText);
      },
      { undoStopBefore: !sharesUndoStep, undoStopAfter: true },
    );
  const edit = new WorkspaceEdit();
  for (const { document, edits } of files)
    for (const { range, newText } of edits) edit.replace(document.uri, range, newText);
  return workspace.applyEdit(edit);
}

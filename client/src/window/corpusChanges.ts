// Tells the views that list places in the corpus when a treebank may have changed, in the editor or on disk.
import { Disposable, EventEmitter, type Uri, workspace } from "vscode";
import { TREEBANK } from "../server/documents";

const changes = new EventEmitter<string | undefined>();

/** Gives the file's URI, or none if any file may have changed. */
export const onDidChangeCorpus = changes.event;

export function announceRewrite(): void {
  changes.fire(undefined);
}

export function watchCorpus(endings: string[]): Disposable {
  const watcher = workspace.createFileSystemWatcher(`**/*{${endings.join(",")}}`);
  const announce = (uri: Uri): void => changes.fire(uri.toString());
  return Disposable.from(
    watcher,
    watcher.onDidChange(announce),
    watcher.onDidCreate(announce),
    watcher.onDidDelete(announce),
    workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (document.languageId === TREEBANK && contentChanges.length > 0) announce(document.uri);
    }),
    // Closing a file may drop its unsaved text.
    workspace.onDidCloseTextDocument(({ uri, languageId }) => languageId === TREEBANK && announce(uri)),
    workspace.onDidRenameFiles(announceRewrite),
    workspace.onDidDeleteFiles(announceRewrite),
  );
}

// Has VS Code read a file in the encoding that its project names, where it would otherwise guess.
import { Disposable, type TextDocument, window, workspace } from "vscode";
import { TREEBANK } from "../server/documents";
import type { Server } from "../server/server";
import { withoutLinks } from "../window/notices";

/** VS Code's names are the usual ones without punctuation, but for these. */
const EDITOR_NAMES: Record<string, string> = {
  latin1: "iso88591",
  latin2: "iso88592",
  latin9: "iso885915",
  big5: "cp950",
  sjis: "shiftjis",
  cp932: "shiftjis",
  cp936: "gbk",
  cp949: "euckr",
  macintosh: "macroman",
};

/** What each document was last held to. Whoever reopens one in another encoding is then left to it. */
const followed = new WeakMap<TextDocument, string>();

export function followEncodings(server: Server): Disposable {
  const follow = (document: TextDocument): void => {
    if (document.languageId === TREEBANK) readAsNamed(server, document).catch(() => undefined);
  };
  workspace.textDocuments.forEach(follow);
  return Disposable.from(
    workspace.onDidOpenTextDocument(follow),
    server.listen("pltig/statusChanged", () => workspace.textDocuments.forEach(follow)),
  );
}

export async function readAsNamed(server: Server, document: TextDocument): Promise<void> {
  if (document.uri.scheme !== "file") return;
  const named = await server.request("pltig/encoding", { uri: document.uri.toString() });
  if (named === null || followed.get(document) === named) return;
  followed.set(document, named);
  const plain = named.toLowerCase().replace(/[^a-z0-9]/g, "");
  const encoding = EDITOR_NAMES[plain] ?? plain.replace(/^(?:cp|win)(?=125\d$|874$)/, "windows");
  if (document.encoding === encoding) return;
  const reopened = document.isDirty ? document : await workspace.openTextDocument(document.uri, { encoding });
  if (reopened.encoding === encoding) return;
  const cause = document.isDirty ? "it has unsaved text" : "VS Code does not know that encoding";
  const message = `${workspace.asRelativePath(document.uri)} is in ${named}, but is shown as ${reopened.encoding}, since ${cause}.`;
  void window.showWarningMessage(withoutLinks(message));
}

// Which open documents the server follows, and the text of the others when it asks for it.
import { type Extension, type TextDocument, Uri, workspace } from "vscode";
import type { ClientRequests } from "../../../server/src/lsp/messages";

export const TREEBANK = "treebank";
export const LANGUAGES = [TREEBANK, "tag-grammar", "corpussearch", "tsurgeon"];

/** The server sees only these; an old version in a diff view is not among them. */
export const SCHEMES = ["file", "untitled"];

type ClientRequestHandlers = {
  [Method in keyof ClientRequests]: (params: ClientRequests[Method][0]) => ClientRequests[Method][1];
};

/** A treebank can be open as plain text, with unsaved edits that search, training and rename must see. */
export const CLIENT_REQUEST_HANDLERS: ClientRequestHandlers = {
  // One that has only just been opened is among them, though the server will soon follow it.
  "pltig/otherDocuments": () => ({
    uris: workspace.textDocuments.filter(({ uri }) => uri.scheme === "file").map(({ uri }) => uri.toString()),
  }),
  "pltig/documentText": ({ uri }) => {
    const document = findOpenDocument(uri);
    return document ? { version: document.version, text: document.getText() } : null;
  },
};

export function treebankEndings({ packageJSON }: Extension<unknown>): string[] {
  const languages: { id: string; extensions: string[] }[] = packageJSON.contributes.languages;
  return languages.filter(({ id }) => id === TREEBANK).flatMap(({ extensions }) => extensions);
}

export function findOpenDocument(uri: string): TextDocument | undefined {
  // Parsing and printing gives `C:`, `c:` and `c%3A` one spelling.
  const wanted = Uri.parse(uri).toString();
  const exact = workspace.textDocuments.find((document) => document.uri.toString() === wanted);
  if (exact || process.platform === "linux") return exact;
  // On Windows and macOS, a file can be open under a name that differs from the disk's in case.
  return workspace.textDocuments.find((document) => document.uri.toString().toLowerCase() === wanted.toLowerCase());
}

export async function exists(uri: Uri): Promise<boolean> {
  try {
    await workspace.fs.stat(uri);
    return true;
  } catch {
    return false;
  }
}

// Follows the client's documents as they are opened, edited, scrolled and closed.
import { onInterruptedWrite } from "../host/files/staging";
import { pathOf } from "../host/files/uris";
import { isGrammarPath } from "../host/project/writtenGrammars";
import { GrammarDocument } from "../service/grammars/grammarDocument";
import { ScriptDocument } from "../service/querying/scriptDocument";
import { Document } from "../service/workspace/document";
import { encodingOf } from "../service/workspace/encodings";
import { applyChanges, offsetOf, spanOf } from "./positions";
import type { Session } from "./session";

export function followDocuments(session: Session): void {
  onInterruptedWrite((message) => session.workspace.editor.tell("warning", message));
  const { connection, workspace, diagnostics, grammarsAndScripts } = session;
  const { documents } = workspace;

  connection.onDidOpenTextDocument(({ textDocument: { uri, version, text, languageId } }) => {
    if (languageId === "tag-grammar" || isGrammarPath(uri)) {
      grammarsAndScripts.set(uri, new GrammarDocument(workspace, uri, version, text));
      return;
    }
    if (languageId === "corpussearch" || languageId === "tsurgeon") {
      grammarsAndScripts.set(uri, new ScriptDocument(workspace, languageId, { uri, version, text }));
      return;
    }
    const document = new Document(uri, version, text, workspace.projects.of(pathOf(uri)));
    documents.set(uri, document);
    diagnostics.opened(document);
    workspace.corrections.opened(document);
    workspace.inBackground(workspace.learning.opened(document));
  });

  connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
    const other = grammarsAndScripts.get(uri);
    if (other) applyChanges(other, contentChanges, version);
    const document = documents.get(uri);
    if (!document) return;
    applyChanges(document, contentChanges, version);
    const change = contentChanges.at(-1);
    diagnostics.edited(document, change && "range" in change ? offsetOf(document, change.range.start) : undefined);
  });

  connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
    documents.delete(uri);
    grammarsAndScripts.get(uri)?.close();
    grammarsAndScripts.delete(uri);
    workspace.inBackground(connection.sendDiagnostics({ uri, diagnostics: [] }));
  });

  session.handle("pltig/encoding", async ({ uri }) => (await encodingOf(workspace, uri)) ?? null);

  session.listen("pltig/visible", ({ uri, range }) => {
    const document = documents.get(uri);
    if (document) diagnostics.scrolled(document, spanOf(document, range));
  });
}

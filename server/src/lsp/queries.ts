// Search, scripts, Change Every Match and rename.
import type { CodeLens, WorkspaceEdit } from "vscode-languageserver";
import { changeMatches, type DocumentEdits, labelAt, renameLabel } from "../service/querying/corpusEdits";
import { type ScriptAction, ScriptDocument } from "../service/querying/scriptDocument";
import { describePattern, exportMatches, type ListedMatch, searchWorkspace } from "../service/querying/searchWorkspace";
import { Refusal } from "../treebank/refusal";
import { replyOf } from "./offers";
import { locationOf, rangeOf } from "./positions";
import type { Session } from "./session";

const LENSES: Record<ScriptAction, { title: string; command: string }> = {
  search: { title: "Run: list the hits", command: "pltig.runQuery" },
  rewrite: { title: "Run: preview the changes", command: "pltig.runScript" },
};

/** Only the extension gives a theme, and only it has these commands. */
export async function runLensesOf({ options }: Session, script: ScriptDocument): Promise<CodeLens[]> {
  const range = rangeOf(script, { start: 0, end: 0 });
  const actions = options.theme ? await script.actions() : [];
  return actions.map((action) => ({ range, command: { ...LENSES[action], arguments: [script.uri] } }));
}

export function serveQueries(session: Session): void {
  const { connection, workspace } = session;
  const scriptAt = (uri: string): ScriptDocument => {
    const script = session.grammarsAndScripts.get(uri);
    if (!(script instanceof ScriptDocument)) throw new Refusal("Open a CorpusSearch file or a Tsurgeon script first.");
    return script;
  };

  session.handle("pltig/pattern", ({ pattern }) => describePattern(pattern));
  session.handle("pltig/query", async ({ uri }) => ({ uri, file: await scriptAt(uri).source() }));
  session.handle("pltig/search", ({ id, ...query }, signal) => {
    const showing = workspace.offers.showing("search");
    const list = (matches: ListedMatch[], names: string[]): void => {
      const findings = matches.map(({ row, ...span }) => ({ ...locationOf(span), place: showing.place(span), row }));
      session.notify("pltig/found", { id, findings, names });
    };
    return searchWorkspace(workspace, query, list, signal);
  });
  session.handle("pltig/exportMatches", async ({ query, ...table }, signal) => ({
    text: await exportMatches(workspace, query, table, signal),
  }));
  session.handle("pltig/rewrite", ({ uri }, signal) => scriptAt(uri).rewrite(signal));
  session.handle("pltig/change", (params, signal) => replyOf(() => changeMatches(workspace, params, signal)));

  connection.onPrepareRename(
    session.atCursor((document, cursor) => {
      const label = labelAt(document, cursor);
      return label ? rangeOf(document, label.span) : null;
    }),
  );
  connection.onRenameRequest(
    session.atCursor(async (document, cursor, { newName }, signal) => {
      const { corpusEdit, title } = await renameLabel(workspace, document, cursor, newName, signal);
      return editToConfirm(session, corpusEdit.edits(), title);
    }),
  );
}

/** Rename, for editors without the extension's preview. They make the edit themselves, after asking if they can. */
function editToConfirm(session: Session, files: DocumentEdits[], label: string): WorkspaceEdit {
  // The editor might decode a legacy encoding to other offsets than ours.
  const legacy = files.find(({ document }) => document.diskEncoding?.startsWith("utf") === false)?.document;
  if (legacy)
    throw new Refusal(
      `${legacy.name} is not in Unicode, so it can be changed only while it is open. Open it, and try again.`,
    );
  const support = session.capabilities.workspace?.workspaceEdit;
  if (!support?.documentChanges || !support.changeAnnotationSupport) return session.workspaceEditOf(files);
  return {
    ...session.workspaceEditOf(files, "change"),
    changeAnnotations: { change: { label, needsConfirmation: true } },
  };
}

// Running a CorpusSearch revision or coding query, or a Tsurgeon script. Its changes go through the preview.
import { type Disposable, Uri, window, workspace } from "vscode";
import type { Server } from "../server/server";
import { followReply } from "../window/applying";
import { registerCommands, withProgress } from "../window/commands";
import { recogniseScript } from "./scriptLanguages";

export function registerScripts(server: Server): Disposable {
  return registerCommands({ runScript: (uri?: unknown) => runScript(server, uri) });
}

/** The URI that a lens gives, or else that of the active editor. The server knows a script only while it is open. */
export async function openScript(given: unknown): Promise<string> {
  const uri = typeof given === "string" ? Uri.parse(given) : window.activeTextEditor?.document.uri;
  if (uri) await recogniseScript(await workspace.openTextDocument(uri));
  return uri?.toString() ?? "";
}

async function runScript(server: Server, given: unknown): Promise<void> {
  const uri = await openScript(given);
  const { preview, changesWords, remarks } = await withProgress(server, "Searching", (token) =>
    server.request("pltig/rewrite", { uri }, token),
  );
  for (const remark of remarks) server.log.warn(remark);
  if (changesWords) {
    const options = { modal: true, detail: preview.summary };
    if (!(await window.showWarningMessage("This script changes the words.", options, "Preview Anyway"))) return;
  }
  if (remarks.length > 0)
    void window
      .showWarningMessage("The script skipped some changes.", "Show What Was Skipped")
      .then((choice) => choice && server.log.show(true));
  await followReply({ preview });
}

// The commands that train and evaluate a model.
import { type Disposable, type Uri, window, workspace } from "vscode";
import type { Server } from "../server/server";
import { tickStep } from "../welcome/walkthroughSteps";
import { registerCommands, withProgress } from "../window/commands";
import { activeTreebank, activeTreebankUri } from "../window/editors";
import { withoutLinks } from "../window/notices";

export function registerTraining(server: Server): Disposable {
  return registerCommands({
    // An argument that is not a URI is ignored.
    train: (scope?: Uri) => runTraining(server, scope?.scheme ? scope : undefined),
    trainOnFile: () => runTraining(server, (activeTreebank() ?? window.activeTextEditor)?.document.uri),
    trainOnFolder: (folder?: Uri) => trainOnFolder(server, folder),
    restoreModel: async () => {
      const { summary } = await server.request("pltig/restoreModel", { uri: activeTreebankUri() });
      void window.showInformationMessage(withoutLinks(summary));
    },
    evaluate: () => showEvaluation(server),
  });
}

async function trainOnFolder(server: Server, clicked?: Uri): Promise<void> {
  const dialog = { canSelectFolders: true, canSelectFiles: false, openLabel: "Train" };
  const folder = clicked ?? (await window.showOpenDialog(dialog))?.[0];
  if (folder) await runTraining(server, folder);
}

/** `scope` is a file or folder to train on in place of the project. */
async function runTraining(server: Server, scope?: Uri): Promise<void> {
  const params = { uri: activeTreebankUri(), scope: scope?.toString() };
  const { summary, skipped } = await withProgress(server, "Training", (token) =>
    server.request("pltig/train", params, token),
  );
  tickStep("trained");
  const skippedLines = skipped.map(({ place, reason }) => `${place}: skipped: ${reason}`);
  server.log.appendLine([summary, ...skippedLines].join("\n"));
  const buttons = skipped.length > 0 ? ["Show Skipped"] : [];
  void window.showInformationMessage(withoutLinks(summary), ...buttons).then((choice) => {
    if (choice) server.log.show(true);
  });
}

async function showEvaluation(server: Server): Promise<void> {
  const { report } = await withProgress(server, "Evaluating", (token) =>
    server.request("pltig/evaluate", { uri: activeTreebankUri() }, token),
  );
  const document = await workspace.openTextDocument({ content: report, language: "plaintext" });
  await window.showTextDocument(document);
}

// The commands that train and evaluate a model, and training again whenever a treebank is saved.
import { Disposable, ProgressLocation, type Uri, window, workspace } from "vscode";
import { registerCommands, withProgress } from "./commands";
import { TREEBANK } from "./documents";
import { activeTreebank, activeTreebankUri } from "./editors";
import { withoutLinks } from "./notices";
import { type Server, showFailure } from "./server";
import { tickStep } from "./walkthroughSteps";

export function registerTraining(server: Server): Disposable {
  return Disposable.from(
    retrainOnSave(server),
    registerCommands({
      // An argument that is not a URI is ignored.
      train: (scope?: Uri) => runTraining(server, scope?.scheme ? scope : undefined),
      trainOnFile: () => runTraining(server, (activeTreebank() ?? window.activeTextEditor)?.document.uri),
      trainOnFolder: (folder?: Uri) => trainOnFolder(server, folder),
      restoreModel: async () => {
        const { summary } = await server.request("pltig/restoreModel", { uri: activeTreebankUri() });
        void window.showInformationMessage(withoutLinks(summary));
      },
      evaluate: () => showEvaluation(server),
    }),
  );
}

/** A save during a run is not lost: it starts one more. */
function retrainOnSave(server: Server): Disposable {
  let isRunning = false;
  let isModelStale = false;
  return workspace.onDidSaveTextDocument(async (document) => {
    if (document.languageId !== TREEBANK || !workspace.getConfiguration("pltig").get("retrainOnSave")) return;
    isModelStale = true;
    if (isRunning) return;
    isRunning = true;
    while (isModelStale) {
      isModelStale = false;
      await runTraining(server, undefined, ProgressLocation.Window).catch(showFailure);
    }
    isRunning = false;
  });
}

async function trainOnFolder(server: Server, clicked?: Uri): Promise<void> {
  const folder = clicked ?? (await askForFolder());
  if (folder) await runTraining(server, folder);
}

async function askForFolder(): Promise<Uri | undefined> {
  const folders = await window.showOpenDialog({ canSelectFolders: true, canSelectFiles: false, openLabel: "Train" });
  return folders?.[0];
}

/** `scope` is a file or folder to train on in place of the project. A run shown in the status bar ends without a word. */
async function runTraining(server: Server, scope?: Uri, location = ProgressLocation.Notification): Promise<void> {
  const params = { uri: activeTreebankUri(), scope: scope?.toString() };
  const { summary, skipped } = await withProgress(
    server,
    "Training",
    (token) => server.request("pltig/train", params, token),
    location,
  );
  tickStep("trained");
  const skippedLines = skipped.map(({ place, reason }) => `${place}: skipped: ${reason}`);
  server.log.appendLine([summary, ...skippedLines].join("\n"));
  if (location !== ProgressLocation.Notification) return;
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

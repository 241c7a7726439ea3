import { Disposable, StatusBarAlignment, ThemeColor, window } from "vscode";
import type { ModelStatus } from "../../server/src/lsp/messages";
import { activeTreebank, type Server } from "./server";

/** Names the model in use, or offers to train one. */
export function createStatusBar(server: Server): Disposable {
  const item = window.createStatusBarItem("pltig.model", StatusBarAlignment.Right, 100);
  item.name = "PLTIG model";
  item.command = "pltig.train";
  const update = async (): Promise<void> => {
    const uri = activeTreebank()?.document.uri.toString();
    const status = uri && (await server.request("pltig/status", { uri }).catch(() => undefined));
    if (!status) return item.hide();
    const { model, problem, training } = status;
    item.text = training
      ? "$(sync~spin) PLTIG: training"
      : model && !problem
        ? `$(type-hierarchy-sub) PLTIG: ${modelName(model)}`
        : "$(play) PLTIG: Train";
    item.tooltip = `${problem ?? (model ? `Trained on ${model.trainedOn}${model.score ? `; ${model.score}` : ""}.` : "There is no model yet.")} Click to train on this workspace.`;
    item.backgroundColor = problem && !model ? new ThemeColor("statusBarItem.errorBackground") : undefined;
    item.show();
  };
  void update();
  return Disposable.from(
    item,
    server.listen("pltig/statusChanged", update),
    window.onDidChangeActiveTextEditor(update),
  );
}

function modelName({ kind, origin }: NonNullable<ModelStatus["model"]>): string {
  return origin === "bundled" ? "English (bundled)" : kind;
}

// The status bar item: the model in use, or the state of a server that is not running.
import { Disposable, StatusBarAlignment, type StatusBarItem, ThemeColor, window } from "vscode";
import type { ModelStatus } from "../../../server/src/lsp/messages";
import type { Server } from "../server/server";
import type { ServerFailure } from "../server/serverRun";
import { activeTreebankUri } from "../window/editors";
import { modelName } from "./modelView";

type Appearance = Pick<StatusBarItem, "text" | "tooltip" | "command" | "backgroundColor">;

/** Items of a higher priority stand further left. */
const PRIORITY = 100;
const ERROR_BACKGROUND = new ThemeColor("statusBarItem.errorBackground");
const STARTING: Appearance = {
  text: "$(sync~spin) PLTIG: starting",
  tooltip: "The language server is starting. Click for its log.",
  command: "pltig.showLog",
  backgroundColor: undefined,
};

/** Names the model in use, offers to train one, or says why the server is down. */
export function createStatusBar(server: Server): Disposable {
  const item = window.createStatusBarItem("pltig.model", StatusBarAlignment.Right, PRIORITY);
  item.name = "PLTIG model";
  let latestUpdate = 0;
  const update = async (): Promise<void> => {
    latestUpdate++;
    const thisUpdate = latestUpdate;
    const appearance = await appearanceOf(server);
    if (thisUpdate !== latestUpdate) return;
    if (!appearance) return item.hide();
    Object.assign(item, appearance);
    item.show();
  };
  void update();
  return Disposable.from(
    item,
    server.onDidChangeState(update),
    server.listen("pltig/statusChanged", update),
    window.onDidChangeActiveTextEditor(update),
  );
}

async function appearanceOf(server: Server): Promise<Appearance | undefined> {
  const { state } = server;
  if (state.name === "failed") return failureAppearance(state.failure);
  const uri = activeTreebankUri();
  if (!uri) return undefined;
  if (state.name === "starting") return STARTING;
  const status = await server.request("pltig/status", { uri }).catch(() => undefined);
  return status && modelAppearance(status);
}

function failureAppearance({ message }: ServerFailure): Appearance {
  return {
    text: "$(error) PLTIG: not running",
    tooltip: `${message} Click to try again or see the log.`,
    command: "pltig.showServerFailure",
    backgroundColor: ERROR_BACKGROUND,
  };
}

function modelAppearance(status: ModelStatus): Appearance {
  const missing = status.training ? undefined : status.model?.missingEncoder;
  if (missing)
    return {
      text: "$(cloud-download) PLTIG: encoder missing",
      tooltip: `The model's grammar parses alone, and less well, without ${missing}. Click to get that.`,
      command: "pltig.useEncoder",
      backgroundColor: undefined,
    };
  return {
    text: modelText(status),
    tooltip: `${modelSummary(status)} Click to train on this workspace.`,
    command: "pltig.train",
    backgroundColor: status.problem && !status.model ? ERROR_BACKGROUND : undefined,
  };
}

function modelText(status: ModelStatus): string {
  if (status.training) return "$(sync~spin) PLTIG: training";
  if (!status.model || status.problem) return "$(play) PLTIG: Train";
  return `$(type-hierarchy-sub) PLTIG: ${modelName(status)}`;
}

function modelSummary({ model, problem }: ModelStatus): string {
  if (problem) return problem;
  if (!model) return "There is no model yet.";
  const score = model.score ? `; ${model.score}` : "";
  const since = model.learnedSince ? ` Its suggestions have since learned from ${model.learnedSince}.` : "";
  const over = model.encoder ? `, over ${model.encoder}` : "";
  return `Trained on ${model.trainedOn}${over}${score}.${since}`;
}

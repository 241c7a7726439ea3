// The first minute: the example file, with a flag in view and the walkthrough beside it.
import { existsSync } from "node:fs";
import { cp } from "node:fs/promises";
import { join } from "node:path";
import {
  commands,
  DiagnosticSeverity,
  Disposable,
  type ExtensionContext,
  ExtensionMode,
  languages,
  Uri,
  ViewColumn,
  window,
  workspace,
} from "vscode";
import { TREEBANK } from "../server/documents";
import { registerCommands } from "../window/commands";
import { tickStep } from "./walkthroughSteps";

const HAS_BEEN_WELCOMED = "hasBeenWelcomed";
const FLAGGED_EXAMPLE = "english.mrg";
const TEXT_EXAMPLE = "story.txt";
const HISTORICAL_EXAMPLE = "historical/voyage.psd";

export function registerWelcome(context: ExtensionContext): Disposable {
  const subscriptions = Disposable.from(
    registerCommands({
      openExample: () => openWithWalkthrough(context),
      // These two are the walkthrough's.
      openHistoricalExample: () => openExample(context, HISTORICAL_EXAMPLE),
      annotateExample: () => annotateExample(context),
    }),
    watchForAnsweredFlag(),
  );
  if (isWelcomeDue(context)) {
    void commands.executeCommand("pltig.openExample");
    void context.globalState.update(HAS_BEEN_WELCOMED, true);
  }
  return subscriptions;
}

/** In the folder of examples that `npm start` opens. Anywhere else, the user has come to do some work of their own. */
function isWelcomeDue({ globalState, extensionMode }: ExtensionContext): boolean {
  const isAtWork = workspace.textDocuments.some(({ languageId }) => languageId === TREEBANK);
  const isNew = extensionMode === ExtensionMode.Development || !globalState.get(HAS_BEEN_WELCOMED);
  const isWanted = workspace.getConfiguration("pltig").get("welcome", true);
  return isWanted && isNew && !isAtWork && examplesInWorkspace() !== undefined;
}

async function openWithWalkthrough(context: ExtensionContext): Promise<void> {
  await openExample(context, FLAGGED_EXAMPLE);
  const toSide = true;
  await commands.executeCommand("workbench.action.openWalkthrough", `${context.extension.id}#gettingStarted`, toSide);
}

async function openExample(context: ExtensionContext, name: string): Promise<void> {
  const file = Uri.file(join(await examplesFolder(context), name));
  await window.showTextDocument(file, { viewColumn: ViewColumn.One, preview: false });
}

/** The second time, it goes on with the treebank of the first. */
async function annotateExample(context: ExtensionContext): Promise<void> {
  const folder = await examplesFolder(context);
  const treebank = TEXT_EXAMPLE.replace(".txt", ".mrg");
  if (!existsSync(join(folder, treebank))) {
    await commands.executeCommand("pltig.startAnnotating", Uri.file(join(folder, TEXT_EXAMPLE)));
    return;
  }
  await openExample(context, treebank);
  await commands.executeCommand("pltig.showPanel");
}

/** The installed examples are not ours to write to, so the user gets a copy. What they have changed there stays. */
async function examplesFolder({ extensionPath, globalStorageUri }: ExtensionContext): Promise<string> {
  const opened = examplesInWorkspace();
  if (opened) return opened;
  const copy = join(globalStorageUri.fsPath, "examples");
  await cp(join(extensionPath, "examples"), copy, { recursive: true, force: false });
  return copy;
}

function examplesInWorkspace(): string | undefined {
  const folders = (workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
  const examples = [FLAGGED_EXAMPLE, TEXT_EXAMPLE, HISTORICAL_EXAMPLE];
  return folders.find((folder) => examples.every((name) => existsSync(join(folder, name))));
}

/** A flag can be fixed or kept in many places. All of them leave the treebank with a warning fewer. */
function watchForAnsweredFlag(): Disposable {
  const warningCounts = new Map<string, number>();
  const subscription = languages.onDidChangeDiagnostics(() => {
    for (const { document } of window.visibleTextEditors) {
      if (document.languageId !== TREEBANK) continue;
      const warnings = languages
        .getDiagnostics(document.uri)
        .filter(({ severity }) => severity === DiagnosticSeverity.Warning);
      if (warnings.length < (warningCounts.get(document.uri.toString()) ?? 0)) {
        tickStep("answeredFlag");
        subscription.dispose();
      }
      warningCounts.set(document.uri.toString(), warnings.length);
    }
  });
  return subscription;
}

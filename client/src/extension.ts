import { commands, Disposable, type ExtensionContext, type TextEditor, window, workspace } from "vscode";
import { registerAnnotating } from "./annotating";
import { registerReview } from "./review";
import { registerSearch } from "./search";
import { registerSideView } from "./sideView";
import { TreePanel } from "./treePanel";
import { Server, themeKind, TREEBANK } from "./server";
import { createStatusBar } from "./statusBar";
import { registerStructureCommands } from "./structure";
import { registerTraining } from "./training";

let server: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  server = new Server(context);
  context.subscriptions.push(registerTraining(server), registerStructureCommands(server));
  context.subscriptions.push(
    registerReview(server),
    registerSearch(server),
    registerAnnotating(server),
    new TreePanel(server, context.extensionUri),
    registerSideView(server, context.extensionUri),
  );
  await server.start();
  void commands.executeCommand("setContext", "pltig.active", true);
  context.subscriptions.push(createStatusBar(server), followWindow(server));
}

export function deactivate(): Promise<void> | undefined {
  return server?.client.stop();
}

/** Tells the server what is on screen, and in which colours. */
function followWindow(own: Server): Disposable {
  const tellVisible = (editor?: TextEditor): void => {
    if (editor?.document.languageId !== TREEBANK || editor.visibleRanges.length === 0) return;
    const range = editor.visibleRanges.reduce((all, each) => all.union(each));
    own.notify("pltig/visible", {
      uri: editor.document.uri.toString(),
      range: own.client.code2ProtocolConverter.asRange(range),
    });
  };
  tellVisible(window.activeTextEditor);
  return Disposable.from(
    window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => tellVisible(textEditor)),
    window.onDidChangeActiveTextEditor(tellVisible),
    window.onDidChangeActiveColorTheme(() => own.notify("pltig/theme", { theme: themeKind() })),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("pltig.model") && own.client.restart()),
  );
}

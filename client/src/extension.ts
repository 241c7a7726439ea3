// Activation: registers every feature, and starts the language server once there is work for it.
import { Disposable, type ExtensionContext, type TextDocument, type TextEditor, window, workspace } from "vscode";
import { registerAnnotating } from "./annotating/annotating";
import { showGhostTextOnArrival } from "./annotating/ghostText";
import { registerStructureCommands } from "./annotating/structureCommands";
import { followEncodings } from "./files/encodings";
import { reportLargeFiles } from "./files/largeFiles";
import { registerModelView } from "./model/modelView";
import { createStatusBar } from "./model/statusBar";
import { registerTraining } from "./model/training";
import { TrainingCurve } from "./model/trainingCurve";
import { TreePanel } from "./panel/treePanel";
import { registerReview } from "./review/review";
import { registerChangePreview } from "./rewriting/changePreview";
import { followScriptLanguages } from "./rewriting/scriptLanguages";
import { registerScripts } from "./rewriting/scripts";
import { registerSearch } from "./search/search";
import { LANGUAGES, TREEBANK, treebankEndings } from "./server/documents";
import { Server } from "./server/server";
import { themeKind } from "./server/serverRun";
import { registerWelcome } from "./welcome/welcome";
import { registerCommands } from "./window/commands";
import { watchCorpus } from "./window/corpusChanges";

let server: Server | undefined;

/** Does not wait for the server, which may never answer. Each request does. */
export function activate(context: ExtensionContext): void {
  server = new Server(context);
  const curve = new TrainingCurve(server);
  const endings = treebankEndings(context.extension);
  context.subscriptions.push(
    registerServerCommands(server),
    registerTraining(server, context.workspaceState),
    registerStructureCommands(server),
    registerChangePreview(server),
    registerReview(server, context.workspaceState),
    registerSearch(server, context.extensionUri),
    registerScripts(server),
    registerAnnotating(server),
    new TreePanel(server, context.extensionUri),
    curve,
    registerModelView(server, curve),
    createStatusBar(server),
    followWindow(server),
    showGhostTextOnArrival(server),
    followEncodings(server),
    watchCorpus(endings),
    reportLargeFiles(endings),
    followScriptLanguages(),
    startWithFirstDocument(server),
    registerWelcome(context),
  );
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}

function startWithFirstDocument(server: Server): Disposable {
  const startFor = ({ languageId }: TextDocument): void => {
    if (LANGUAGES.includes(languageId)) server.start();
  };
  workspace.textDocuments.forEach(startFor);
  return workspace.onDidOpenTextDocument(startFor);
}

function registerServerCommands(server: Server): Disposable {
  return registerCommands({
    restartServer: () => server.restart(),
    showLog: () => server.log.show(true),
    // The status bar's, while the server is down.
    showServerFailure: () => server.ready(),
  });
}

/** Tells the server what is on screen, and in which colours, and restarts it when another model is chosen. */
function followWindow(server: Server): Disposable {
  const reportVisibleRange = (editor?: TextEditor): void => {
    if (editor?.document.languageId !== TREEBANK || editor.visibleRanges.length === 0) return;
    const range = editor.visibleRanges.reduce((union, visible) => union.union(visible));
    server.notify("pltig/visible", {
      uri: editor.document.uri.toString(),
      range: server.client.code2ProtocolConverter.asRange(range),
    });
  };
  return Disposable.from(
    server.onDidChangeState(() => reportVisibleRange(window.activeTextEditor)),
    window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => reportVisibleRange(textEditor)),
    window.onDidChangeActiveTextEditor(reportVisibleRange),
    window.onDidChangeActiveColorTheme(() => server.notify("pltig/theme", { theme: themeKind() })),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("pltig.model")) void server.restart();
    }),
  );
}

// From `initialize` to `shutdown`: what the server offers, and following the client's settings, folders and files.
import { version } from "../../../package.json";
import {
  CodeActionKind,
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  type InitializeParams,
  type InitializeResult,
  type ServerCapabilities,
  TextDocumentSyncKind,
  WatchKind,
} from "vscode-languageserver/node";
import { TREEBANK_ENDINGS } from "../host/files/findFiles";
import { pathOf } from "../host/files/uris";
import { ScriptDocument } from "../service/querying/scriptDocument";
import { settingsFrom } from "../service/workspace/editorSettings";
import type { InitializationOptions } from "./messages";
import { COLOUR_LEGEND } from "./navigation";
import type { Session } from "./session";

const WATCHERS = [
  { globPattern: "**/pltig.json" },
  { globPattern: "**/.pltig/{model,kept.txt}" },
  { globPattern: "**/.pltig" },
  { globPattern: "**/*.{tag,q,def}" },
  // A new file may be the first that a glob of pltig.json matches.
  { globPattern: `**/*.{txt,${TREEBANK_ENDINGS.join(",")}}`, kind: WatchKind.Create | WatchKind.Delete },
];

export function followLifecycle(session: Session): void {
  const { connection, workspace } = session;
  connection.onInitialize((params) => initialize(session, params));
  connection.onInitialized(() => {
    subscribe(session);
    workspace.inBackground(configure(session));
  });
  connection.onDidChangeConfiguration(({ settings }) =>
    workspace.inBackground(configure(session, (settings as { pltig?: unknown } | null)?.pltig)),
  );
  connection.onDidChangeWatchedFiles(() => refresh(session));
  connection.onDidSaveTextDocument(({ textDocument }) => {
    refresh(session);
    const document = workspace.documents.get(textDocument.uri);
    if (document?.retellDialect()) session.diagnostics.edited(document);
    if (document) workspace.inBackground(workspace.learning.saved(document));
  });
  connection.onExecuteCommand(
    session.guard(({ command, arguments: args = [] }) => session.commands.get(command)?.(...(args as never[]))),
  );
  connection.onShutdown(() => workspace.close());
  session.listen("pltig/theme", ({ theme }) => {
    session.options.theme = theme;
  });
}

function initialize(session: Session, params: InitializeParams): InitializeResult {
  const { workspace } = session;
  const options = (params.initializationOptions ?? {}) as InitializationOptions;
  const folders = params.workspaceFolders?.map(({ uri }) => uri) ?? (params.rootUri ? [params.rootUri] : []);
  workspace.projects.folders = folders.flatMap((uri) => pathOf(uri) ?? []);
  if (typeof options.model === "string")
    workspace.projects.namedModel = options.model.startsWith("file:") ? pathOf(options.model) : options.model;
  workspace.settings = settingsFrom(options.settings, workspace.settings);
  session.capabilities = params.capabilities;
  session.options = { ...options };
  return { serverInfo: { name: "pltig", version }, capabilities: capabilitiesFor(session) };
}

function capabilitiesFor({ capabilities: { workspace, textDocument }, commands }: Session): ServerCapabilities {
  return {
    positionEncoding: "utf-16",
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    hoverProvider: true,
    inlineCompletionProvider: true,
    codeActionProvider: textDocument?.codeAction?.codeActionLiteralSupport
      ? { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite] }
      : true,
    executeCommandProvider: { commands: [...commands.keys()] },
    completionProvider: { triggerCharacters: ["(", "-"] },
    definitionProvider: true,
    referencesProvider: true,
    documentSymbolProvider: true,
    documentFormattingProvider: true,
    documentRangeFormattingProvider: true,
    documentOnTypeFormattingProvider: { firstTriggerCharacter: "\n" },
    foldingRangeProvider: true,
    selectionRangeProvider: true,
    codeLensProvider: {},
    inlayHintProvider: true,
    renameProvider: textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
    // A client that can ask for the colours on screen is not offered those of a whole corpus on every edit.
    semanticTokensProvider: { legend: COLOUR_LEGEND, range: true, full: !textDocument?.semanticTokens?.requests.range },
    workspace: workspace?.workspaceFolders
      ? { workspaceFolders: { supported: true, changeNotifications: true } }
      : undefined,
  };
}

/** Asks to be told of changes to files, settings and folders, as far as the client can. */
function subscribe(session: Session): void {
  const { connection, workspace } = session;
  const support = session.capabilities.workspace;
  if (support?.didChangeWatchedFiles?.dynamicRegistration)
    workspace.inBackground(connection.client.register(DidChangeWatchedFilesNotification.type, { watchers: WATCHERS }));
  if (support?.didChangeConfiguration?.dynamicRegistration)
    workspace.inBackground(connection.client.register(DidChangeConfigurationNotification.type, { section: "pltig" }));
  if (!support?.workspaceFolders) return;
  connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
    workspace.projects.folders = [
      ...workspace.projects.folders.filter((folder) => !removed.some(({ uri }) => pathOf(uri) === folder)),
      ...added.flatMap(({ uri }) => pathOf(uri) ?? []),
    ];
    refresh(session);
  });
}

function refresh({ workspace, diagnostics, grammarsAndScripts }: Session): void {
  for (const file of grammarsAndScripts.values()) if (file instanceof ScriptDocument) file.check();
  workspace.refreshAll();
  diagnostics.showSettingsProblems();
}

/** Some clients push their settings; the others are asked. */
async function configure({ connection, capabilities, workspace }: Session, pushed?: unknown): Promise<void> {
  let given = pushed;
  if (capabilities.workspace?.configuration) given ??= await connection.workspace.getConfiguration("pltig");
  workspace.settings = settingsFrom(given, workspace.settings);
  workspace.announceChange();
  if (capabilities.workspace?.codeLens?.refreshSupport) await connection.sendRequest("workspace/codeLens/refresh");
}

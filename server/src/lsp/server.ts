import {
  CodeActionKind,
  createConnection,
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  type HoverParams,
  type InitializeParams,
  type InitializeResult,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";
import { z } from "zod";
import { version } from "../../../package.json";
import {
  acceptAt,
  ADD_LABEL,
  addLabel,
  APPLY_EDIT,
  applyEdit,
  codeActions,
  keep,
  KEEP_FLAG,
  keepAt,
} from "./codeActions";
import { COLOUR_LEGEND, semanticColours } from "./colours";
import { Diagnostics } from "./diagnostics";
import { Document, pathOf } from "./document";
import { coindexed, completion, formatting, indentOnEnter } from "./editing";
import type { Flagging } from "./flagging";
import { GrammarDocument } from "./grammars";
import { hover } from "./hover";
import { isGrammarPath } from "../workspace/writtenGrammars";
import { inlayHints } from "./inlayHints";
import { exportTree, panelState, takeAlternative } from "./panel";
import { corpusStatus, nextSentence, startAnnotating } from "./queue";
import { compareAnnotations, locateFlag, review } from "./review";
import type { EditorSettings, InitializationOptions } from "./messages";
import { foldingRanges, selectionRange, sentenceLenses, sentenceSymbols } from "./outline";
import { changeMatches, labelAt, renameLabel } from "./corpusEdits";
import { describePattern, search } from "./search";
import { DEFAULT_SETTINGS, Session } from "./session";
import { labelsAt, structureEdit } from "./structure";
import { DROP_DRAFT, dropDraft, ghostText } from "./suggestions";
import { evaluate, status, train } from "./training";

export function startServer(): void {
  const session = new Session(createConnection(process.stdin, process.stdout));
  const diagnostics = new Diagnostics(session);
  followLifecycle(session);
  const grammars = new Map<string, GrammarDocument>();
  followDocuments(session, diagnostics, grammars);
  serveBothLanguages(session, diagnostics.flagging, grammars);
  serveEditing(session);
  serveSearch(session);
  serveModel(session, diagnostics);
  serveAnnotating(session, diagnostics.flagging);
  session.connection.listen();
}

function initialize(session: Session, params: InitializeParams): InitializeResult {
  const options = (params.initializationOptions ?? {}) as InitializationOptions;
  const { workspace, textDocument } = (session.capabilities = params.capabilities);
  const folders = params.workspaceFolders?.map(({ uri }) => uri) ?? (params.rootUri ? [params.rootUri] : []);
  session.projects.folders = folders.flatMap((uri) => pathOf(uri) ?? []);
  session.projects.namedModel =
    typeof options.model === "string"
      ? /^file:/.test(options.model)
        ? pathOf(options.model)
        : options.model
      : undefined;
  session.theme = options.theme;
  session.settings = settingsFrom(options.settings, DEFAULT_SETTINGS);
  const literals = textDocument?.codeAction?.codeActionLiteralSupport;
  return {
    serverInfo: { name: "pltig", version },
    capabilities: {
      positionEncoding: "utf-16",
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
      hoverProvider: true,
      inlineCompletionProvider: true,
      codeActionProvider: literals
        ? { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite] }
        : true,
      executeCommandProvider: { commands: [DROP_DRAFT, KEEP_FLAG, ADD_LABEL, APPLY_EDIT] },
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
      semanticTokensProvider: {
        legend: COLOUR_LEGEND,
        range: true,
        full: !textDocument?.semanticTokens?.requests.range,
      },
      workspace: workspace?.workspaceFolders
        ? { workspaceFolders: { supported: true, changeNotifications: true } }
        : undefined,
    },
  };
}

/** Values that are missing or wrong keep what they were. */
function settingsFrom(given: unknown, old: EditorSettings): EditorSettings {
  const schema = z.object({
    flags: z.enum(["likely", "all", "off"]).catch(old.flags),
    suggestions: z.boolean().catch(old.suggestions),
    sentenceLens: z.boolean().catch(old.sentenceLens),
    inlayHints: z.boolean().catch(old.inlayHints),
    formatStyle: z.enum(["keep", "penn", "line"]).catch(old.formatStyle),
  });
  return schema.catch(old).parse(given);
}

function followLifecycle(session: Session): void {
  const { connection, projects } = session;
  const configure = async (pushed?: unknown): Promise<void> => {
    const given: unknown =
      pushed ??
      (session.capabilities.workspace?.configuration
        ? await connection.workspace.getConfiguration("pltig")
        : undefined);
    session.settings = settingsFrom(given, session.settings);
    session.changed();
    if (session.capabilities.workspace?.codeLens?.refreshSupport)
      await connection.sendRequest("workspace/codeLens/refresh");
  };
  const refresh = (): void => {
    for (const document of session.documents.values()) {
      const project = projects.of(pathOf(document.uri));
      if (project !== document.project) document.forget();
      document.project = project;
    }
    for (const project of projects.all.values()) session.inBackground(session.refresh(project));
  };
  connection.onInitialize((params) => initialize(session, params));
  connection.onInitialized(() => {
    const { workspace } = session.capabilities;
    const watchers = [
      { globPattern: "**/pltig.json" },
      { globPattern: "**/.pltig/{model,kept.txt}" },
      { globPattern: "**/.pltig" },
      { globPattern: "**/*.tag" },
    ];
    if (workspace?.didChangeWatchedFiles?.dynamicRegistration)
      session.inBackground(connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }));
    if (workspace?.didChangeConfiguration?.dynamicRegistration)
      session.inBackground(connection.client.register(DidChangeConfigurationNotification.type, { section: "pltig" }));
    if (workspace?.workspaceFolders) {
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        projects.folders = [
          ...projects.folders.filter((folder) => !removed.some(({ uri }) => pathOf(uri) === folder)),
          ...added.flatMap(({ uri }) => pathOf(uri) ?? []),
        ];
        refresh();
      });
    }
    session.inBackground(configure());
  });
  connection.onDidChangeConfiguration(({ settings }) =>
    session.inBackground(configure((settings as { pltig?: unknown } | null)?.pltig)),
  );
  connection.onDidChangeWatchedFiles(refresh);
  connection.onDidSaveTextDocument(refresh);
  connection.onShutdown(async () => {
    for (const project of projects.all.values()) project.training?.abort();
    session.documents.clear();
    await session.pool.close();
  });
  session.listen("pltig/theme", ({ theme }) => (session.theme = theme));
}

function serveBothLanguages(session: Session, flagging: Flagging, grammars: Map<string, GrammarDocument>): void {
  const { connection } = session;
  const onHover = session.onDocument((document, { position }: HoverParams) =>
    hover(session, flagging, document, position),
  );
  const onLens = session.onDocument((document) => sentenceLenses(session, document));
  connection.onHover(
    session.guard(
      (params, token) => grammars.get(params.textDocument.uri)?.hover(params.position) ?? onHover(params, token),
    ),
  );
  connection.onCodeLens(
    session.guard((params, token) => grammars.get(params.textDocument.uri)?.lenses() ?? onLens(params, token)),
  );
}

function followDocuments(session: Session, diagnostics: Diagnostics, grammars: Map<string, GrammarDocument>): void {
  const { connection, documents } = session;
  const told = new WeakSet<Document>();
  connection.onDidOpenTextDocument(({ textDocument: { uri, version: own, text, languageId } }) => {
    if (languageId === "tag-grammar" || isGrammarPath(uri))
      return void grammars.set(uri, new GrammarDocument(session, uri, own, text));
    const document = new Document(uri, own, text, session.projects.of(pathOf(uri)));
    documents.set(uri, document);
    session.inBackground(session.refresh(document.project).then(() => diagnostics.flagging.wake(document)));
    diagnostics.schedule(document);
  });
  connection.onDidChangeTextDocument(({ textDocument, contentChanges }) => {
    grammars.get(textDocument.uri)?.update(contentChanges, textDocument.version);
    const document = documents.get(textDocument.uri);
    if (!document) return;
    document.update(contentChanges, textDocument.version);
    const change = contentChanges.at(-1);
    const offset = change && "range" in change ? document.offsetOf(change.range.start) : document.focus.start;
    if (!told.has(document)) document.focus = { start: offset, end: offset };
    diagnostics.schedule(document);
    setImmediate(() => diagnostics.flagging.wake(document, offset));
  });
  connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
    documents.delete(uri);
    grammars.get(uri)?.close();
    grammars.delete(uri);
    session.inBackground(connection.sendDiagnostics({ uri, diagnostics: [] }));
  });
  session.listen("pltig/visible", ({ uri, range }) => {
    const document = documents.get(uri);
    if (!document) return;
    told.add(document);
    document.focus = document.spanOf(range);
    diagnostics.schedule(document, 200);
    diagnostics.flagging.wake(document);
  });
}

function serveEditing(session: Session): void {
  const { connection } = session;
  const on = session.onDocument.bind(session);
  connection.onDocumentFormatting(on((document) => formatting(session, document)));
  connection.onDocumentRangeFormatting(on((document, { range }) => formatting(session, document, range)));
  connection.onDocumentOnTypeFormatting(on((document, { position }) => indentOnEnter(document, position)));
  connection.onCompletion(on((document, { position }) => completion(session, document, position)));
  connection.onDefinition(on((document, { position }) => coindexed(document, position, "antecedents")));
  connection.onReferences(on((document, { position }) => coindexed(document, position, "members")));
  connection.onDocumentSymbol(on((document) => sentenceSymbols(session, document)));

  connection.onFoldingRanges(on((document) => foldingRanges(session, document)));
  connection.onSelectionRanges(
    on((document, { positions }) => positions.map((position) => selectionRange(document, position))),
  );
  connection.onRequest(
    "textDocument/semanticTokens/full",
    on((document) => semanticColours(document)),
  );
  connection.languages.semanticTokens.onRange(
    async (params, token) =>
      (await on((document) => semanticColours(document, params.range))(params, token)) ?? { data: [] },
  );
  session.handle(
    "pltig/labels",
    on((document, { position }) => labelsAt(session, document, position)),
  );
  session.handle(
    "pltig/edit",
    on((document, { version: own, selections, edit }) =>
      own === document.version
        ? structureEdit(document, selections, edit)
        : { refused: "The text has changed since. Try again." },
    ),
  );
}

function serveSearch(session: Session): void {
  const { connection } = session;
  const on = session.onDocument.bind(session);
  connection.onPrepareRename(on((document, { position }) => labelAt(document, position)?.range ?? null));
  connection.onRenameRequest(
    on((document, { position, newName }) => renameLabel(session, document, position, newName)),
  );
  session.handle("pltig/search", (params, token) => search(session, params, token));
  session.handle("pltig/change", (params, token) => changeMatches(session, params, token));
  session.handle("pltig/pattern", ({ pattern }) => describePattern(pattern));
}

function serveAnnotating(session: Session, flagging: Flagging): void {
  const { connection } = session;
  const on = session.onDocument.bind(session);
  connection.languages.inlayHint.on(on((document, { range }) => inlayHints(session, document, range)));
  session.changeListeners.push(
    () =>
      session.capabilities.workspace?.inlayHint?.refreshSupport &&
      session.inBackground(connection.languages.inlayHint.refresh()),
  );
  session.handle("pltig/review", ({ uri }, token) => review(session, flagging, uri, token));
  session.handle(
    "pltig/locate",
    on((document, params) => locateFlag(session, flagging, document, params)),
  );
  session.handle("pltig/agreement", ({ uris }) => compareAnnotations(session, uris));
  session.handle(
    "pltig/panel",
    on((document, params) => panelState(session, flagging, document, params)),
  );
  session.handle(
    "pltig/take",
    on((document, params) => takeAlternative(session, document, params)),
  );
  session.handle(
    "pltig/export",
    on((document, params) => exportTree(document, params)),
  );
  session.handle("pltig/startAnnotating", (params) => startAnnotating(session, params));
  session.handle("pltig/next", ({ uri }, token) => nextSentence(session, uri, token));
  session.handle("pltig/corpusStatus", ({ uri }) => corpusStatus(session, uri));
}

function serveModel(session: Session, diagnostics: Diagnostics): void {
  const { connection } = session;
  const { flagging } = diagnostics;
  const on = session.onDocument.bind(session);

  connection.onCodeAction(on((document, params) => codeActions(session, diagnostics, document, params)));
  connection.languages.inlineCompletion.on(on((document, { position }) => ghostText(session, document, position)));
  const commands = {
    [DROP_DRAFT]: dropDraft,
    [KEEP_FLAG]: keep,
    [ADD_LABEL]: addLabel,
    [APPLY_EDIT]: applyEdit,
  } as Record<string, (session: Session, ...args: never[]) => Promise<void>>;
  connection.onExecuteCommand(
    session.guard(({ command, arguments: args = [] }) => commands[command]?.(session, ...(args as never[]))),
  );
  session.handle(
    "pltig/accept",
    on((document, { position }) => acceptAt(session, flagging, document, position)),
  );
  session.handle(
    "pltig/keep",
    on((document, { position }) => keepAt(session, flagging, document, position)),
  );
  session.handle("pltig/status", ({ uri }) => status(session, uri));
  session.handle("pltig/train", (params, token) => train(session, params, token));
  session.handle("pltig/evaluate", ({ uri }, token) => evaluate(session, uri, token));
}

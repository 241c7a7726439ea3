// The protocol tests' editor: it opens and edits documents, and records what the server sends.
import { once } from "node:events";
import { join } from "node:path";
import { createMessageConnection } from "vscode-jsonrpc/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import { spawnUnderElectron } from "../editor/electron/imitation.mjs";
import { asSeenByProduct, isOnWindowsNode, serveOnWindowsNode } from "../windows/wine.mjs";

export const FULL_CLIENT = {
  textDocument: {
    hover: { contentFormat: ["markdown"] },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } },
  },
  workspace: { applyEdit: true, workspaceEdit: { documentChanges: true } },
};

/** A bare client of `pltig lsp --stdio`, which it starts as desktop VS Code would. */
export async function startClient(
  folder,
  { capabilities = FULL_CLIENT, options = {}, folders = folder ? [folder] : [], nodeFlags = [] } = {},
) {
  const args = [...nodeFlags, "dist/pltig.js", "lsp", "--stdio"];
  const server = isOnWindowsNode
    ? await serveOnWindowsNode(args)
    : spawnUnderElectron(args, { stdio: ["pipe", "pipe", "inherit"] });
  const connection = createMessageConnection(server.stdout, server.stdin);
  const { published, notices, waitFor } = recordNotifications(connection);
  const documents = new Map();
  const applyEdit = ({ documentChanges, changes }) => {
    if (changes) for (const [uri, edits] of Object.entries(changes)) documents.get(uri).apply(edits);
    else if (documentChanges.some(({ textDocument: { uri, version } }) => documents.get(uri)?.version !== version))
      return { applied: false };
    else for (const { textDocument, edits } of documentChanges) documents.get(textDocument.uri).apply(edits);
    return { applied: true };
  };
  connection.onRequest((method, params) => (method === "workspace/applyEdit" ? applyEdit(params.edit) : null));
  connection.listen();
  // Without this, a request to a server that has ended would wait for good.
  server.once("close", () => connection.dispose());
  const initialized = await connection.sendRequest("initialize", {
    processId: isOnWindowsNode ? null : process.pid,
    rootUri: null,
    workspaceFolders: folders.map((path) => ({ uri: URI.file(asSeenByProduct(path)).toString(), name: path })),
    capabilities,
    initializationOptions: options,
  });
  await connection.sendNotification("initialized", {});

  /** A name is a path in the folder, or a URI already. */
  const uriOf = (name) => (name.includes(":") ? name : URI.file(asSeenByProduct(join(folder, name))).toString());
  return {
    server,
    connection,
    initialized,
    published,
    notices,
    waitFor,
    uriOf,
    open(name, text) {
      const document = openDocument({ connection, published, waitFor }, uriOf(name), text);
      documents.set(document.uri, document);
      return document;
    },
    close({ uri }) {
      documents.delete(uri);
      return connection.sendNotification("textDocument/didClose", { textDocument: { uri } });
    },
    request: (...args) => connection.sendRequest(...args),
    /** Carries out a code action. */
    run: async ({ edit, command }) =>
      edit ? applyEdit(edit) : connection.sendRequest("workspace/executeCommand", command),
    async stop() {
      if (server.exitCode === null && server.signalCode === null) {
        await connection.sendRequest("shutdown");
        await Promise.all([once(server, "exit"), connection.sendNotification("exit")]);
      }
      connection.dispose();
    },
  };
}

/** `published` has the latest diagnostics by URI, and `notices` every other notification. */
function recordNotifications(connection) {
  const published = new Map();
  const notices = [];
  const listeners = new Set();
  connection.onNotification((method, params) => {
    if (method === "textDocument/publishDiagnostics") published.set(params.uri, params);
    else notices.push({ method, ...params });
    for (const listener of listeners) listener();
  });
  /** Settles with the first true value of the condition, tried after every notification. */
  const waitFor = (condition) =>
    new Promise((resolve) => {
      const listener = () => {
        const value = condition();
        if (!value) return;
        listeners.delete(listener);
        resolve(value);
      };
      listeners.add(listener);
      listener();
    });
  return { published, notices, waitFor };
}

function openDocument({ connection, published, waitFor }, uri, text) {
  const copy = TextDocument.create(uri, "treebank", 1, text);
  connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: uri.endsWith(".q") ? "corpussearch" : "treebank", version: 1, text },
  });
  const document = {
    uri,
    get text() {
      return copy.getText();
    },
    get version() {
      return copy.version;
    },
    /** The position of an offset, or of the first occurrence of a string. */
    positionOf(target, shift = 0) {
      const offset = typeof target === "number" ? target : copy.getText().indexOf(target);
      return copy.positionAt(offset + shift);
    },
    apply(edits) {
      const lastFirst = edits.toSorted((a, b) => copy.offsetAt(b.range.start) - copy.offsetAt(a.range.start));
      const contentChanges = lastFirst.map(({ range, newText }) => ({ range, text: newText }));
      TextDocument.update(copy, contentChanges, copy.version + 1);
      connection.sendNotification("textDocument/didChange", {
        textDocument: { uri, version: copy.version },
        contentChanges,
      });
    },
    type(offset, newText, removedLength = 0) {
      const range = { start: copy.positionAt(offset), end: copy.positionAt(offset + removedLength) };
      document.apply([{ range, newText }]);
    },
    ask: (method, params = {}) =>
      connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, ...params }),
    /** Runs a command with the cursor at a position, or with a list of selections. */
    command: (name, at, ...answers) =>
      connection.sendRequest("pltig/edit", {
        uri,
        version: copy.version,
        selections: Array.isArray(at) ? at : [{ start: at, end: at }],
        name,
        answers,
      }),
    /** What the tree panel shows there. */
    panelAt: (position, options = {}) =>
      connection.sendRequest("pltig/panel", {
        uri,
        position,
        view: "tree",
        withModel: true,
        guidance: { pinned: [], forbidden: [] },
        choice: 0,
        folded: [],
        ...options,
      }),
    /** Has the panel show its proposal, and takes that. */
    async acceptAt(position, options = {}) {
      const { proposal } = await document.panelAt(position, options);
      return connection.sendRequest("pltig/apply", { offer: proposal.offer });
    },
    actionsAt: (position) =>
      document.ask("codeAction", { range: { start: position, end: position }, context: { diagnostics: [] } }),
    /** The diagnostics of the present text, once they pass the test. */
    diagnostics: (passes = () => true) =>
      waitFor(() => {
        const { version, diagnostics } = published.get(uri) ?? {};
        return version === copy.version && passes(diagnostics) ? diagnostics : undefined;
      }),
    /** The code action of this title at the position. */
    async actionAt(position, title) {
      const actions = await document.actionsAt(position);
      return actions.find((action) => action.title === title);
    },
  };
  return document;
}

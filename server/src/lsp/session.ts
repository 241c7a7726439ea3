// One client's connection: what the client can do, the guard around its requests, and the `Editor` that features talk to.
import {
  type CancellationToken,
  type ClientCapabilities,
  type Connection,
  LSPErrorCodes,
  MessageType,
  type Position,
  ResponseError,
  ShowMessageNotification,
  type WorkspaceEdit,
} from "vscode-languageserver";
import { LiveDiagnostics } from "../service/diagnostics/liveDiagnostics";
import { TEXT_HAS_CHANGED } from "../service/editing/dialogue";
import { GrammarDocument } from "../service/grammars/grammarDocument";
import { ScriptDocument } from "../service/querying/scriptDocument";
import { Document } from "../service/workspace/document";
import {
  Cancellation,
  type Editor,
  type FileEdits,
  stopIfCancelled,
  type TaskProgress,
  type TextFile,
} from "../service/workspace/editor";
import type { EncoderOffer } from "../service/workspace/encoderOffer";
import { Workspace } from "../service/workspace/workspace";
import { Refusal } from "../treebank/refusal";
import type { Problem } from "../treebank/tree";
import {
  type ClientRequests,
  type DocumentPosition,
  DRAFT_REMOVAL,
  type InitializationOptions,
  type Notifications,
  type Requests,
} from "./messages";
import { diagnosticOf, lspEditOf, offsetOf } from "./positions";

const MESSAGE_TYPES = { error: MessageType.Error, warning: MessageType.Warning, info: MessageType.Info } as const;

type Handler<Params, Result> = (params: Params, token: CancellationToken) => Promise<Result>;
type Feature<Args extends unknown[], Result> = (...args: Args) => Result | Promise<Result>;
type AboutDocument = { textDocument: { uri: string } } | { uri: string };

export class Session implements Editor {
  readonly workspace = new Workspace(this);
  readonly diagnostics = new LiveDiagnostics(this.workspace);
  /** The open files that are no treebanks. */
  readonly grammarsAndScripts = new Map<string, GrammarDocument | ScriptDocument>();
  /** What `workspace/executeCommand` runs, by name. */
  readonly commands = new Map<string, (...args: never[]) => Promise<void>>();
  capabilities: ClientCapabilities = {};
  options: InitializationOptions = {};

  constructor(readonly connection: Connection) {}

  /** The one guard around every request: it tells cancelled, refused and crashed apart. */
  guard<Params, Result>(handler: Feature<[Params, AbortSignal], Result>): Handler<Params, Result> {
    return async (params, token) => {
      const control = new AbortController();
      if (token.isCancellationRequested) control.abort();
      const subscription = token.onCancellationRequested(() => control.abort());
      try {
        stopIfCancelled(control.signal);
        const result = await handler(params, control.signal);
        stopIfCancelled(control.signal);
        return result;
      } catch (error) {
        if (error instanceof Cancellation) throw new ResponseError(LSPErrorCodes.RequestCancelled, error.message);
        if (error instanceof Refusal) throw new ResponseError(LSPErrorCodes.RequestFailed, error.message);
        if (!(error instanceof ResponseError)) this.logFailure(error);
        throw error;
      } finally {
        subscription.dispose();
      }
    };
  }

  /** The guard for a request about an open treebank. A result for text that has since changed is dropped as stale. */
  onDocument<Params extends AboutDocument, Result>(
    handler: Feature<[Document, Params, AbortSignal], Result>,
  ): Handler<Params, Result | null> {
    return this.guard(async (params: Params, signal) => {
      const document = this.workspace.documents.get("uri" in params ? params.uri : params.textDocument.uri);
      if (!document) return null;
      const { version } = document;
      await document.project.ready;
      const stopIfUnwanted = (): void => {
        stopIfCancelled(signal);
        if (document.version !== version)
          throw new ResponseError(LSPErrorCodes.ContentModified, "The text has changed. Try again.");
      };
      const result = await this.workspace.serve(stopIfUnwanted, () => handler(document, params, signal));
      stopIfUnwanted();
      return result;
    });
  }

  /** As `onDocument`, for a request about one position, which is given as an offset. */
  atCursor<Params extends AboutDocument & { position: Position }, Result>(
    handler: Feature<[Document, number, Params, AbortSignal], Result>,
  ): Handler<Params, Result | null> {
    return this.onDocument((document, params, signal) =>
      handler(document, offsetOf(document, params.position), params, signal),
    );
  }

  /** Leaves a request to `onTreebank`, unless it is about a written grammar or a script. */
  onAnyLanguage<Params extends { textDocument: { uri: string } }, Result>(
    onTreebank: Handler<Params, Result | null>,
    onOther: Feature<[GrammarDocument | ScriptDocument, Params], Result | null>,
  ): Handler<Params, Result | null> {
    return (params, token) => {
      const other = this.grammarsAndScripts.get(params.textDocument.uri);
      const handler = other ? this.guard(() => onOther(other, params)) : onTreebank;
      return handler(params, token);
    };
  }

  /** Serves one of the requests in `messages.ts`. */
  handle<Method extends keyof Requests>(
    method: Method,
    handler: Feature<[Requests[Method][0], AbortSignal], Requests[Method][1]>,
  ): void {
    this.connection.onRequest(method, this.guard(handler));
  }

  /** As `handle`, for a request about a position in an open treebank. */
  handleAtCursor<Method extends keyof Requests>(
    method: Method,
    handler: Feature<[Document, number, Requests[Method][0]], Requests[Method][1]>,
  ): void {
    this.connection.onRequest(method, this.atCursor<Requests[Method][0] & DocumentPosition, unknown>(handler));
  }

  listen<Method extends keyof Notifications>(method: Method, handler: (params: Notifications[Method]) => void): void {
    this.connection.onNotification(method, handler);
  }

  notify<Method extends keyof Notifications>(method: Method, params: Notifications[Method]): void {
    this.workspace.inBackground(this.connection.sendNotification(method, params));
  }

  /** An edit that the client refuses once a text has changed, if it can tell. A file that is not open has no version. */
  workspaceEditOf(files: FileEdits[], annotationId?: string): WorkspaceEdit {
    const documentChanges = files.map(({ document, edits }) => {
      const isOnDisk = document instanceof Document && document.diskEncoding !== undefined;
      return {
        textDocument: { uri: document.uri, version: isOnDisk ? null : document.version },
        edits: edits.map((edit) => ({ ...lspEditOf(document, edit), annotationId })),
      };
    });
    if (this.capabilities.workspace?.workspaceEdit?.documentChanges) return { documentChanges };
    return { changes: Object.fromEntries(documentChanges.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
  }

  async edit(files: FileEdits[], kind?: "rewrite" | "ghost text"): Promise<void> {
    const label = kind === "ghost text" ? DRAFT_REMOVAL : "PLTIG";
    const edit = this.workspaceEditOf(files);
    const { applied, failureReason } = await this.connection.workspace.applyEdit({ label, edit });
    if (!applied) throw new Refusal(failureReason ?? TEXT_HAS_CHANGED);
  }

  tell(severity: keyof typeof MESSAGE_TYPES, message: string): void {
    const params = { type: MESSAGE_TYPES[severity], message };
    this.workspace.inBackground(this.connection.sendNotification(ShowMessageNotification.type, params));
  }

  offerEncoder(offer: EncoderOffer): void {
    if (this.options.downloadsEncoders) this.notify("pltig/encoderMissing", offer);
    else this.tell("warning", [offer.message, offer.instruction].join(" ").trim());
  }

  showProgress(progress: TaskProgress): void {
    this.notify("pltig/progress", progress);
  }

  showProblems(file: TextFile, problems: Problem[]): Promise<void> {
    // `pltig.json` is read from disk, so the client's version of it is not known.
    const isSynchronised = [Document, GrammarDocument, ScriptDocument].some((kind) => file instanceof kind);
    return this.connection.sendDiagnostics({
      uri: file.uri,
      version: isSynchronised ? file.version : undefined,
      diagnostics: problems.map((problem) => diagnosticOf(file, problem)),
    });
  }

  refreshStatus(): void {
    this.notify("pltig/statusChanged", {});
  }

  logFailure(error: unknown): void {
    this.connection.console.error((error as Error).stack ?? String(error));
  }

  async otherDocuments(): Promise<string[]> {
    return this.options.sharesOtherDocuments ? (await this.askClient("pltig/otherDocuments", {})).uris : [];
  }

  textOfOtherDocument(uri: string): Promise<{ version: number; text: string } | null> {
    return this.askClient("pltig/documentText", { uri });
  }

  private askClient<Method extends keyof ClientRequests>(
    method: Method,
    params: ClientRequests[Method][0],
  ): Promise<ClientRequests[Method][1]> {
    return this.connection.sendRequest(method, params);
  }
}

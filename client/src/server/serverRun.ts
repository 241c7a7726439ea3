// One run of the language server: the language client, which starts it again after a crash, and its process of the moment.
import { once } from "node:events";
import { ColorThemeKind, commands, type LogOutputChannel, window, workspace, WorkspaceEdit } from "vscode";
import {
  CloseAction,
  type CloseHandlerResult,
  ConnectionError,
  ErrorAction,
  ErrorCodes,
  type ErrorHandler,
  LanguageClient,
  type LanguageClientOptions,
  ResponseError,
  State,
  type StreamInfo,
} from "vscode-languageclient/node";
import type { InitializationOptions } from "../../../server/src/lsp/messages";
import { CLIENT_REQUEST_HANDLERS, LANGUAGES, SCHEMES } from "./documents";
import { makeServerEdit } from "./serverEdits";
import { ServerProcess } from "./serverProcess";

/** A start takes under a second; this leaves room for a virus scanner or a home folder on the network. */
const START_TIMEOUT_SECONDS = 30;

/** A server that crashes a third time in three minutes is left down, since starting it again does not help. */
const MOST_RESTARTS = 2;

/** Why the server is down, and stays down until the user starts it again. */
export class ServerFailure extends Error {}

export type ServerState = { name: "starting" | "running" } | { name: "failed"; failure: ServerFailure };

export class ServerRun {
  readonly client: LanguageClient;
  /** True once it has been told to stop, after which its end is no failure. */
  isStopped = false;
  private process?: ServerProcess;
  /** What kept it from starting, where the process's end does not say. */
  private startProblem?: string;
  private readonly crashes: ErrorHandler;

  constructor(
    private readonly script: string,
    private readonly log: LogOutputChannel,
    private readonly onState: (state: ServerState) => void,
  ) {
    this.client = new QuietClient("pltig", "PLTIG", () => this.spawn(), this.clientOptions());
    this.crashes = this.client.createDefaultErrorHandler(MOST_RESTARTS);
    for (const [method, handler] of Object.entries(CLIENT_REQUEST_HANDLERS))
      this.client.onRequest<unknown, void>(method, handler);
    this.client.onDidChangeState(async ({ newState }) => {
      if (newState === State.Running) this.tell({ name: "running" });
      if (newState === State.StartFailed) this.fail("could not start", await this.causeOfLostConnection());
    });
  }

  /** A failure is told as a state. */
  start(): void {
    this.client.start().catch(() => undefined);
  }

  /** The library knows only that the connection is gone. The process knows why, and is of no use without it. */
  async causeOfLostConnection(): Promise<string | undefined> {
    const cause = await this.process?.stop();
    return this.startProblem ?? cause;
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    // A server that does not answer `shutdown` is ended all the same.
    if (this.client.isRunning()) await this.client.stop().catch(() => undefined);
    await this.process?.stop();
  }

  private async spawn(): Promise<StreamInfo> {
    const process = new ServerProcess(this.script, this.log);
    this.process = process;
    setTimeout(() => {
      if (this.process !== process || this.client.state !== State.Starting) return;
      this.startProblem = `no answer in ${START_TIMEOUT_SECONDS} seconds`;
      void process.stop();
    }, 1000 * START_TIMEOUT_SECONDS);
    await once(process.child, "spawn");
    return { reader: process.child.stdout, writer: process.child.stdin };
  }

  private async closed(): Promise<CloseHandlerResult> {
    if (this.isStopped || !this.client.isRunning()) return { action: CloseAction.DoNotRestart, handled: true };
    this.tell({ name: "starting" });
    const cause = await this.causeOfLostConnection();
    const { action } = this.isStopped ? { action: CloseAction.DoNotRestart } : await this.crashes.closed();
    if (action === CloseAction.DoNotRestart) this.fail("keeps crashing", cause);
    return { action, handled: true, message: `The server crashed: ${cause}.` };
  }

  private fail(event: string, cause?: string): void {
    this.tell({ name: "failed", failure: new ServerFailure(`The PLTIG language server ${event}: ${cause}.`) });
  }

  private tell(state: ServerState): void {
    if (!this.isStopped) this.onState(state);
  }

  private clientOptions(): LanguageClientOptions {
    return {
      documentSelector: LANGUAGES.flatMap((language) => SCHEMES.map((scheme) => ({ language, scheme }))),
      outputChannel: this.log,
      initializationOptions: (): InitializationOptions => ({
        theme: themeKind(),
        model: workspace.getConfiguration("pltig").get<string>("model") || undefined,
        sharesOtherDocuments: true,
        hasTreePanel: true,
        downloadsEncoders: true,
      }),
      markdown: { isTrusted: { enabledCommands: ["pltig.showPanel"] } },
      // The extension reports failures, with their causes, so the library is told not to.
      initializationFailedHandler: (error: Error) => {
        if (isServerAnswer(error)) this.startProblem = error.message;
        return false;
      },
      errorHandler: { error: () => ({ action: ErrorAction.Continue, handled: true }), closed: () => this.closed() },
      middleware: {
        workspace: { handleApplyEdit: makeServerEdit },
        // A rename goes through the extension's own preview, so VS Code is left with nothing to apply.
        async provideRenameEdits(document, position, newName, token) {
          await commands.executeCommand("pltig.previewRename", document, position, newName, token);
          return new WorkspaceEdit();
        },
      },
    };
  }
}

/** Shows the errors that a running server answers with. The library's remarks on the connection go only to the log. */
class QuietClient extends LanguageClient {
  override error(message: string, data?: unknown, showNotification: boolean | "force" = true): void {
    super.error(message, data, showNotification === true && isServerAnswer(data));
  }
}

const CONNECTION_ERRORS: number[] = [
  ErrorCodes.MessageWriteError,
  ErrorCodes.MessageReadError,
  ErrorCodes.PendingResponseRejected,
  ErrorCodes.ConnectionInactive,
];

export function isConnectionLost(error: unknown): boolean {
  if (error instanceof ConnectionError) return true;
  return error instanceof ResponseError && CONNECTION_ERRORS.includes(error.code);
}

function isServerAnswer(error: unknown): boolean {
  return error instanceof ResponseError && !isConnectionLost(error);
}

export function themeKind(): "light" | "dark" {
  const lightKinds = [ColorThemeKind.Light, ColorThemeKind.HighContrastLight];
  return lightKinds.includes(window.activeColorTheme.kind) ? "light" : "dark";
}

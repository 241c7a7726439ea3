// One run of the language server: a process, and the language client that talks to it. A restart makes a new run.
import { once } from "node:events";
import { ColorThemeKind, commands, type LogOutputChannel, window, workspace, WorkspaceEdit } from "vscode";
import {
  CloseAction,
  ConnectionError,
  ErrorAction,
  ErrorCodes,
  LanguageClient,
  type LanguageClientOptions,
  ResponseError,
  type StreamInfo,
} from "vscode-languageclient/node";
import type { InitializationOptions } from "../../server/src/lsp/messages";
import { CLIENT_REQUEST_HANDLERS, LANGUAGES, SCHEMES } from "./documents";
import { makeServerEdit } from "./serverEdits";
import { ServerProcess } from "./serverProcess";

/** A start takes under a second; this leaves room for a virus scanner or a home folder on the network. */
const START_TIMEOUT_SECONDS = 30;

export class ServerRun {
  readonly client: LanguageClient;
  /** True once it has been told to stop, after which its end is no failure. */
  isStopped = false;
  private process?: ServerProcess;

  constructor(
    private readonly script: string,
    private readonly log: LogOutputChannel,
  ) {
    this.client = new QuietClient("pltig", "PLTIG", () => this.spawn(), this.clientOptions());
    for (const [method, handler] of Object.entries(CLIENT_REQUEST_HANDLERS))
      this.client.onRequest<unknown, void>(method, handler);
  }

  /** Returns the cause if the server does not start. */
  async start(): Promise<string | undefined> {
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise<string>((resolve) => {
      timer = setTimeout(resolve, 1000 * START_TIMEOUT_SECONDS, `no answer in ${START_TIMEOUT_SECONDS} seconds`);
    });
    const cause = await Promise.race([this.initialize(), timeout]);
    clearTimeout(timer);
    if (cause) await this.process?.stop();
    return cause;
  }

  /** Settles with the cause when a server that has started ends. */
  async ended(): Promise<string | undefined> {
    return this.process?.ended;
  }

  /** The library knows only that the connection is gone. The process knows why, and is of no use without it. */
  async causeOfLostConnection(): Promise<string | undefined> {
    await this.process?.stop();
    return this.ended();
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    // A server that does not answer `shutdown` is ended all the same.
    if (this.client.isRunning()) await this.client.stop().catch(() => undefined);
    await this.process?.stop();
  }

  private async spawn(): Promise<StreamInfo> {
    this.process = new ServerProcess(this.script, this.log);
    const { child } = this.process;
    await once(child, "spawn");
    return { reader: child.stdout, writer: child.stdin };
  }

  private async initialize(): Promise<string | undefined> {
    try {
      await this.client.start();
      return undefined;
    } catch (error) {
      return isConnectionLost(error) ? this.causeOfLostConnection() : (error as Error).message;
    }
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
      }),
      markdown: { isTrusted: { enabledCommands: ["pltig.showPanel"] } },
      // The extension reports failures and restarts the server, so the library is told to do neither.
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => {
          void this.process?.stop();
          return { action: CloseAction.DoNotRestart, handled: true, message: "The connection to the server closed." };
        },
      },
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

// The language server as the features see it: typed messages, a restart on demand, and the cause when it is down.
import { type CancellationToken, commands, type Disposable, EventEmitter, type ExtensionContext, window } from "vscode";
import { type LanguageClient, LSPErrorCodes, type ResponseError } from "vscode-languageclient/node";
import type { Notifications, Requests } from "../../../server/src/lsp/messages";
import { withoutLinks } from "../window/notices";
import { isConnectionLost, ServerFailure, ServerRun, type ServerState } from "./serverRun";

/** The language server, with its own messages typed. It starts when it is first needed, and nothing waits for that. */
export class Server {
  readonly log = window.createOutputChannel("PLTIG", { log: true });
  state: ServerState = { name: "starting" };
  private readonly stateChanged = new EventEmitter<void>();
  readonly onDidChangeState = this.stateChanged.event;
  private readonly listeners = new Map<string, Set<(params: never) => void>>();
  private readonly script: string;
  private run: ServerRun;
  private hasStarted = false;

  constructor(context: ExtensionContext) {
    this.script = context.asAbsolutePath("dist/pltig.js");
    this.run = this.newRun();
  }

  /** A workspace that merely holds a treebank gets no server until that is opened, or a command needs one. */
  start(): void {
    if (this.hasStarted) return;
    this.hasStarted = true;
    void commands.executeCommand("setContext", "pltig.active", true);
    this.run.start();
  }

  get client(): LanguageClient {
    return this.run.client;
  }

  async restart(): Promise<void> {
    if (!this.hasStarted) return this.start();
    const { run } = this;
    this.setState({ name: "starting" });
    await run.stop();
    // Of two restarts at once, only the first starts a server.
    if (this.run !== run) return;
    this.run = this.newRun();
    this.run.start();
  }

  stop(): Promise<void> {
    return this.run.stop();
  }

  /** Waits for a start that is under way, and throws the failure if the server is down. */
  async ready(): Promise<void> {
    this.start();
    while (this.state.name === "starting") await this.nextState();
    if (this.state.name === "failed") throw this.state.failure;
  }

  async request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method][0],
    token?: CancellationToken,
  ): Promise<Requests[Method][1]> {
    await this.ready();
    const { run } = this;
    try {
      return await (token ? run.client.sendRequest(method, params, token) : run.client.sendRequest(method, params));
    } catch (error) {
      if (!isConnectionLost(error)) throw error;
      const cause = await run.causeOfLostConnection();
      await this.ready();
      const event = run.isStopped ? "was restarted" : `crashed and was restarted: ${cause}`;
      throw new Error(`The PLTIG language server ${event}. Try again.`, { cause: error });
    }
  }

  notify<Method extends keyof Notifications>(method: Method, params: Notifications[Method]): void {
    if (this.client.isRunning()) this.client.sendNotification(method, params).catch(() => undefined);
  }

  /** The client allows one handler for a method, so listeners share it. They outlast a restart. */
  listen<Method extends keyof Notifications>(
    method: Method,
    listener: (params: Notifications[Method]) => void,
  ): Disposable {
    const listeners = this.listeners.get(method) ?? new Set();
    if (!this.listeners.has(method)) this.forward(this.run, method);
    listeners.add(listener);
    this.listeners.set(method, listeners);
    return { dispose: () => listeners.delete(listener) };
  }

  private forward({ client }: ServerRun, method: string): void {
    client.onNotification(method, (params: unknown) => {
      for (const listener of this.listeners.get(method) ?? []) listener(params as never);
    });
  }

  private newRun(): ServerRun {
    const run = new ServerRun(this.script, this.log, (state) => this.setState(state));
    for (const method of this.listeners.keys()) this.forward(run, method);
    return run;
  }

  private setState(state: ServerState): void {
    this.state = state;
    if (state.name === "failed") {
      this.log.error(state.failure.message);
      showFailure(state.failure);
    }
    this.stateChanged.fire();
  }

  private nextState(): Promise<void> {
    return new Promise((resolve) => {
      const subscription = this.onDidChangeState(() => {
        subscription.dispose();
        resolve();
      });
    });
  }
}

/** Shows the error's message, unless it only says that the work was cancelled. */
export function showFailure(error: unknown): void {
  if (error instanceof ServerFailure) {
    void offerRestart(error);
    return;
  }
  const { code, name, message } = error as ResponseError;
  const isCancellation = code === LSPErrorCodes.RequestCancelled || name === "Canceled";
  if (!isCancellation) void window.showErrorMessage(withoutLinks(message));
}

/** VS Code replaces a notification by an equal one, so this shows once however many commands run into the failure. */
async function offerRestart({ message }: ServerFailure): Promise<void> {
  const choice = await window.showErrorMessage(withoutLinks(message), "Try Again", "Show Log");
  if (choice === "Try Again") await commands.executeCommand("pltig.restartServer");
  if (choice === "Show Log") await commands.executeCommand("pltig.showLog");
}

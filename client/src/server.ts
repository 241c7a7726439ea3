import {
  type CancellationToken,
  ColorThemeKind,
  type Disposable,
  type ExtensionContext,
  type TextEditor,
  window,
  workspace,
} from "vscode";
import { LanguageClient, LSPErrorCodes, type ResponseError, TransportKind } from "vscode-languageclient/node";
import type { InitializationOptions, Notifications, Requests } from "../../server/src/lsp/messages";

export const TREEBANK = "treebank";

/** The server sees only these; an old version in a diff view is not among them. */
const SCHEMES = ["file", "untitled"];

export function isTreebank(editor?: TextEditor): editor is TextEditor {
  return editor?.document.languageId === TREEBANK && SCHEMES.includes(editor.document.uri.scheme);
}

export function activeTreebank(): TextEditor | undefined {
  const { activeTextEditor: active, visibleTextEditors } = window;
  return active?.document.languageId === TREEBANK && !isTreebank(active)
    ? undefined
    : [active, ...visibleTextEditors].find(isTreebank);
}

export function themeKind(): "light" | "dark" {
  return [ColorThemeKind.Light, ColorThemeKind.HighContrastLight].includes(window.activeColorTheme.kind)
    ? "light"
    : "dark";
}

/** The language server, with its own messages typed. */
export class Server {
  readonly client: LanguageClient;
  private readonly listeners = new Map<string, Set<(params: never) => void>>();

  constructor(context: ExtensionContext) {
    const module = context.asAbsolutePath("dist/pltig.js");
    this.client = new LanguageClient(
      "pltig",
      "PLTIG",
      { module, args: ["lsp"], transport: TransportKind.stdio },
      {
        documentSelector: [TREEBANK, "tag-grammar"].flatMap((language) =>
          SCHEMES.map((scheme) => ({ language, scheme })),
        ),
        initializationOptions: (): InitializationOptions => ({
          theme: themeKind(),
          model: workspace.getConfiguration("pltig").get<string>("model") || undefined,
        }),
      },
    );
  }

  start(): Promise<void> {
    return this.client.start();
  }

  request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method][0],
    token?: CancellationToken,
  ): Promise<Requests[Method][1]> {
    return token ? this.client.sendRequest(method, params, token) : this.client.sendRequest(method, params);
  }

  notify<Method extends keyof Notifications>(method: Method, params: Notifications[Method]): void {
    if (this.client.isRunning()) this.client.sendNotification(method, params).catch(() => undefined);
  }

  /** The client allows one handler for a method, so listeners share it. */
  listen<Method extends keyof Notifications>(
    method: Method,
    listener: (params: Notifications[Method]) => void,
  ): Disposable {
    const all = this.listeners.get(method) ?? new Set();
    if (!this.listeners.has(method))
      this.client.onNotification(method, (params: unknown) => all.forEach((each) => each(params as never)));
    this.listeners.set(method, all.add(listener));
    return { dispose: () => all.delete(listener) };
  }
}

/** A notification turns `[text](target)` into a link, and users' words must stay text. */
export function plain(message: string): string {
  return message.replaceAll("](", "]\u200b(");
}

export function showFailure(error: unknown): void {
  const { code, message } = error as ResponseError;
  if (code !== LSPErrorCodes.RequestCancelled && (error as Error).name !== "Canceled")
    void window.showErrorMessage(plain(message));
}

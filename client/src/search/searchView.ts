// The search's side view: matches as a concordance or a table. This is the extension's half; client/webviews/searchPage.tsx
// draws it.
import { commands, EventEmitter, Uri, type WebviewView, type WebviewViewProvider, workspace } from "vscode";
import type { FromSearch, Match, ToSearch } from "../../../server/src/lsp/messages";
import { loadPage } from "../window/page";

export class SearchView implements WebviewViewProvider {
  matches: Match[] = [];
  /** The named nodes of the query. */
  names: string[] = [];
  private status?: ToSearch;
  private view?: WebviewView;
  private readonly shown = new EventEmitter<void>();
  readonly onDidShow = this.shown.event;

  constructor(private readonly extension: Uri) {}

  get isVisible(): boolean {
    return this.view?.visible ?? false;
  }

  resolveWebviewView(view: WebviewView): void {
    this.view = view;
    view.onDidDispose(() => {
      this.view = undefined;
    });
    view.webview.onDidReceiveMessage((request: FromSearch) => this.serve(request));
    loadPage(view.webview, this.extension, "search");
  }

  clear(): void {
    this.matches = [];
    this.names = [];
    this.send({ type: "clear" });
  }

  add(matches: Match[]): void {
    this.matches.push(...matches);
    this.sendMatches("add", matches);
  }

  /** For the same search after an edit. The page keeps its place. */
  replace(matches: Match[]): void {
    this.matches = matches;
    this.sendMatches("replace", matches);
  }

  showStatus(message: string): void {
    this.status = { type: "status", message };
    this.send(this.status);
  }

  private serve(request: FromSearch): void {
    if (request.type === "open") void commands.executeCommand("pltig.openMatch", request.place);
    else if (request.type === "search") void commands.executeCommand("pltig.search");
    else if (request.type === "export") void commands.executeCommand("pltig.exportMatches");
    else if (this.status) {
      // The page is loaded anew whenever the view comes back into sight.
      this.send({ type: "clear" });
      this.sendMatches("add", this.matches);
      this.send(this.status);
      this.shown.fire();
    }
  }

  private sendMatches(type: "add" | "replace", matches: Match[]): void {
    const placed = matches.map(({ row, uri, range, place }) => {
      return { row, place, file: workspace.asRelativePath(Uri.parse(uri)), line: range.start.line + 1 };
    });
    this.send({ type, names: this.names, matches: placed });
  }

  private send(message: ToSearch): void {
    void this.view?.webview.postMessage(message);
  }
}

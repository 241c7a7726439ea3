// Searching the workspace's treebanks by Tregex pattern or CorpusSearch file, and making one change at every match.
import { CancellationTokenSource, commands, Disposable, Uri, window, workspace } from "vscode";
import type { Match, OfferId, Reply, WorkspaceQuery } from "../../../server/src/lsp/messages";
import { openScript } from "../rewriting/scripts";
import type { Server } from "../server/server";
import { followReply } from "../window/applying";
import { registerCommands, withProgress } from "../window/commands";
import { onDidChangeCorpus } from "../window/corpusChanges";
import { activeTreebankUri, reveal } from "../window/editors";
import { showRefusal, withoutLinks } from "../window/notices";
import { converse } from "../window/questions";
import { SearchView } from "./searchView";

const DELAY_AFTER_CHANGE_MS = 500;

export function registerSearch(server: Server, extension: Uri): Disposable {
  const view = new SearchView(extension);
  const search = new Search(server, view);
  return Disposable.from(
    window.registerWebviewViewProvider("pltig.matches", view),
    onDidChangeCorpus(() => search.refreshSoon()),
    server.onDidChangeState(() => search.refreshSoon()),
    view.onDidShow(() => search.refreshIfStale()),
    registerCommands({
      search: (pattern?: unknown) => search.listMatchesOfPattern(pattern),
      runQuery: (uri?: unknown) => search.listHitsOfQuery(uri),
      exportMatches: () => search.exportMatches(),
      changeMatches: () => search.changeMatches(),
      openMatch: (place: OfferId) => search.open(place),
    }),
  );
}

class Search {
  private lastPattern = "";
  /** The query whose matches are listed, as it was when it was run. */
  private listed?: { query: WorkspaceQuery; title: string; isStale: boolean };
  /** Runs are numbered, and only the latest one may touch the view. */
  private latestId = 0;
  private running?: CancellationTokenSource;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly server: Server,
    private readonly view: SearchView,
  ) {}

  /** A key binding may give the pattern as the command's argument. */
  async listMatchesOfPattern(argument?: unknown): Promise<void> {
    const pattern = await this.askForPattern("Search the Treebanks", argument);
    if (pattern) await this.list({ uri: activeTreebankUri(), pattern }, pattern);
  }

  async listHitsOfQuery(argument?: unknown): Promise<void> {
    const uri = await openScript(argument);
    await this.list(await this.server.request("pltig/query", { uri }), workspace.asRelativePath(Uri.parse(uri)));
  }

  async open(offer: OfferId): Promise<void> {
    const place = await this.server.request("pltig/locate", { offer });
    if (place) return reveal(place, { preserveFocus: true });
    showRefusal("That tree has changed since.");
    this.refreshSoon();
  }

  /** The view lists only the first matches, so the search is run again for all of them. */
  async exportMatches(): Promise<void> {
    const { server, view } = this;
    if (!this.listed) throw new Error("There are no matches to export. Search first.");
    const { query } = this.listed;
    const columns = view.matches[0]?.row.columns.map((_, index) => `column${index + 1}`) ?? [];
    const ofNodes = ["match", ...view.names].flatMap((name) => [name, `${name}.label`, `${name}.lemma`]);
    const frequencies = ["file", ...columns, ...ofNodes].map((by) => ({
      label: `Frequencies by ${by.replace(/^column(?=\d+$)/, "coding column ")}`,
      by,
    }));
    const choice = await window.showQuickPick([{ label: "A row for each match", by: undefined }, ...frequencies], {
      title: "Export a table",
    });
    if (!choice) return;
    const folder = workspace.workspaceFolders?.[0].uri;
    const defaultUri = folder && Uri.joinPath(folder, choice.by ? "frequencies.csv" : "matches.csv");
    const file = await window.showSaveDialog({
      defaultUri,
      filters: { "CSV, for spreadsheets": ["csv"], "Exact text, for R": ["tsv"] },
    });
    if (!file) return;
    const form = /\.tsv$/i.test(file.path) ? "tsv" : "csv";
    const { text } = await withProgress(server, "Searching", (token) =>
      server.request("pltig/exportMatches", { query, by: choice.by, form }, token),
    );
    await workspace.fs.writeFile(file, Buffer.from(text));
    void window.showInformationMessage(withoutLinks(`Saved ${workspace.asRelativePath(file)}.`));
  }

  /** The matches follow edits while they are in view, and otherwise when they next are. */
  refreshSoon(): void {
    if (this.listed) this.listed.isStale = true;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.refreshIfStale(), DELAY_AFTER_CHANGE_MS);
  }

  refreshIfStale(): void {
    const { listed, view } = this;
    if (!listed?.isStale || !view.isVisible || this.running) return;
    listed.isStale = false;
    const matches: Match[] = [];
    const shown = this.run(listed, (batch) => matches.push(...batch)).then((outcome) => {
      if (outcome === undefined) return;
      view.replace(matches);
      view.showStatus(outcome);
    });
    // It fails when a file is edited meanwhile, and then another is on its way.
    shown.catch(() => undefined);
  }

  private async list(query: WorkspaceQuery, title: string): Promise<void> {
    const { server, view } = this;
    const listed = { query, title, isStale: false };
    this.listed = listed;
    view.clear();
    view.showStatus(`Searching for ${title}`);
    await commands.executeCommand("setContext", "pltig.hasSearched", true);
    await commands.executeCommand("pltig.matches.focus");
    let outcome: string | undefined;
    try {
      outcome = await withProgress(server, "Searching", (token) => {
        token.onCancellationRequested(() => this.running?.cancel());
        return this.run(listed, (batch) => view.add(batch));
      });
    } finally {
      if (this.listed === listed) view.showStatus(outcome ?? `Stopped searching for ${title}`);
    }
  }

  /** Returns what it found, in words, unless a later run has taken over. */
  private async run(
    { query, title }: { query: WorkspaceQuery; title: string },
    onMatches: (matches: Match[]) => void,
  ): Promise<string | undefined> {
    this.running?.cancel();
    const running = new CancellationTokenSource();
    this.running = running;
    this.latestId++;
    const id = this.latestId;
    let listedCount = 0;
    const subscription = this.server.listen("pltig/found", (batch) => {
      if (batch.id !== id || id !== this.latestId) return;
      listedCount += batch.findings.length;
      this.view.names = batch.names;
      onMatches(batch.findings);
    });
    try {
      const { count, files, notes } = await this.server.request("pltig/search", { ...query, id }, running.token);
      const cut = count > listedCount ? ` (the first ${listedCount} are listed)` : "";
      const scope = `${files} ${files === 1 ? "file" : "files"}`;
      const matches = `${count.toLocaleString("en-US")} ${count === 1 ? "match" : "matches"}`;
      const outcome = `${matches} of ${title}${cut}, in ${scope} searched`;
      return id === this.latestId ? outcome + (notes.length > 0 ? `. ${notes.join(" ")}` : "") : undefined;
    } finally {
      subscription.dispose();
      if (this.running === running) this.running = undefined;
      if (this.listed?.isStale) this.refreshSoon();
    }
  }

  async changeMatches(): Promise<void> {
    const { server } = this;
    const pattern = await this.askForPattern("Change Every Match");
    if (!pattern) return;
    const uri = activeTreebankUri();
    const reply = await withProgress(server, "Searching", (token) => {
      const send = (answers: string[]): Promise<Reply> =>
        server.request("pltig/change", { uri, pattern, answers }, token);
      return converse(send, [], "at once");
    });
    const refusal = await followReply(reply);
    if (refusal) throw new Error(refusal);
  }

  private async askForPattern(title: string, argument?: unknown): Promise<string | undefined> {
    await this.server.ready();
    const inputBox = {
      title,
      value: this.lastPattern,
      placeHolder: "A Tregex pattern, such as @VP < (@NP $+ @PP=pp)",
      validateInput: (typed: string) => this.problemOf(typed),
    };
    const pattern = typeof argument === "string" ? argument : await window.showInputBox(inputBox);
    if (pattern) this.lastPattern = pattern;
    return pattern;
  }

  private async problemOf(pattern: string): Promise<string | undefined> {
    if (pattern.trim() === "") return undefined;
    const { problem } = await this.server.request("pltig/pattern", { pattern });
    return problem;
  }
}

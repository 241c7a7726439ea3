// The Model view: the model in use, and how far the annotation has got in each file.
import {
  CancellationTokenSource,
  type Command,
  Disposable,
  EventEmitter,
  languages,
  Position,
  Range,
  ThemeIcon,
  type TreeDataProvider,
  TreeItem,
  TreeItemCollapsibleState,
  type TreeView,
  Uri,
  ViewColumn,
  window,
} from "vscode";
import type { FileOverview, ModelStatus } from "../../../server/src/lsp/messages";
import type { Server } from "../server/server";
import { onDidChangeCorpus } from "../window/corpusChanges";
import { activeTreebankUri } from "../window/editors";
import type { TrainingCurve } from "./trainingCurve";

const DELAY_AFTER_SWITCHING_MS = 300;
const DELAY_AFTER_TYPING_MS = 800;
/** So many files start unfolded. */
const MOST_FILES_UNFOLDED = 3;

export function registerModelView(server: Server, curve: TrainingCurve): Disposable {
  const view = new ModelView(server, curve);
  return Disposable.from(
    view.tree,
    view.tree.onDidChangeVisibility(() => view.updateAfter(0)),
    server.onDidChangeState(() => view.updateAfter(0)),
    server.listen("pltig/statusChanged", () => view.updateAfter(0)),
    languages.onDidChangeDiagnostics(({ uris }) => {
      if (uris.some((uri) => uri.toString() === activeTreebankUri())) view.updateAfter(DELAY_AFTER_TYPING_MS);
    }),
    server.listen("pltig/progress", ({ task, message }) => task === "Training" && view.change({ progress: message })),
    window.onDidChangeActiveTextEditor(() => view.updateAfter(DELAY_AFTER_SWITCHING_MS)),
    onDidChangeCorpus(() => view.updateAfter(DELAY_AFTER_TYPING_MS)),
  );
}

interface State {
  status?: ModelStatus;
  /** The sums over the files, unless the server is down. */
  corpus?: { finished: number; trees: number; changed: number };
  files?: FileOverview[];
  progress?: string;
}

class Row extends TreeItem {
  rows: Row[] = [];

  constructor(label: string, icon: string, description?: string, command?: Command) {
    super(label);
    this.iconPath = new ThemeIcon(icon);
    this.description = description;
    this.tooltip = [label, description].filter(Boolean).join(": ");
    this.accessibilityInformation = { label: this.tooltip };
    this.command = command;
  }
}

class ModelView implements TreeDataProvider<Row> {
  private readonly changed = new EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  readonly tree: TreeView<Row>;
  private state: State = {};
  /** The one last seen, whose project is shown. */
  private treebank?: string;
  private timer?: NodeJS.Timeout;
  private counting?: CancellationTokenSource;

  constructor(
    private readonly server: Server,
    private readonly curve: TrainingCurve,
  ) {
    this.tree = window.createTreeView("pltig.model", { treeDataProvider: this });
  }

  getChildren(row?: Row): Row[] {
    if (row) return row.rows;
    const { files = [] } = this.state;
    return [...this.factRows(), ...files.map((file) => fileRowOf(file, files.length <= MOST_FILES_UNFOLDED))];
  }

  getTreeItem(row: Row): Row {
    return row;
  }

  updateAfter(delay: number): void {
    clearTimeout(this.timer);
    this.counting?.cancel();
    if (this.tree.visible) this.timer = setTimeout(() => this.update().catch(() => undefined), delay);
  }

  change(change: State): void {
    const state = { ...this.state, ...change };
    if (JSON.stringify(state) === JSON.stringify(this.state)) return;
    this.state = state;
    this.tree.message = state.status?.problem;
    this.changed.fire();
  }

  private factRows(): Row[] {
    const { status, corpus, progress } = this.state;
    if (!status) return [new Row("Starting", "loading~spin")];
    const { model, training } = status;
    const rows = [new Row("Model", "type-hierarchy-sub", modelName(status))];
    const showCurve = { title: "Show the training curve", command: "pltig.showTrainingCurve" };
    if (training) rows.push(new Row("Training", "loading~spin", progress, showCurve));
    const useEncoder = { title: "Get the encoder", command: "pltig.useEncoder" };
    if (model?.encoder) rows.push(new Row("Encoder", "layers", model.encoder));
    if (model?.missingEncoder)
      rows.push(new Row("Encoder missing", "cloud-download", model.missingEncoder, useEncoder));
    if (model) rows.push(new Row("Trained on", "book", model.trainedOn));
    if (model?.score) rows.push(new Row("Score", "dashboard", model.score));
    if (!training && this.curve.caption)
      rows.push(new Row("Training curve", "graph-line", this.curve.caption, showCurve));
    if (corpus) rows.push(new Row("Finished", "pass", `${corpus.finished} of ${corpus.trees} trees`));
    if (corpus && model?.origin === "workspace")
      rows.push(new Row("Changed", "edit", `${corpus.changed} since training`));
    return rows;
  }

  /** The model's status is shown first, since counting the corpus can take a while. */
  private async update(): Promise<void> {
    const { server } = this;
    if (server.state.name === "failed")
      return this.change({ status: { problem: server.state.failure.message, training: false }, corpus: undefined });
    this.treebank = activeTreebankUri() ?? this.treebank;
    const params = { uri: this.treebank };
    const status = await server.request("pltig/status", params);
    this.change({ status });
    // Until a file's flags have been counted again, its last count stands.
    const flagsOf = new Map(this.state.files?.map(({ uri, flags }) => [uri, flags]));
    const counted = await server.request("pltig/overview", params);
    const files = counted.map((file) => ({ ...file, flags: flagsOf.get(file.uri) }));
    const sumOf = (count: "finished" | "trees" | "changed"): number =>
      files.reduce((sum, file) => sum + file[count], 0);
    this.change({ files, corpus: { finished: sumOf("finished"), trees: sumOf("trees"), changed: sumOf("changed") } });
    if (!status.training) await this.countFlags(files, params.uri);
  }

  /** This takes the model through the whole corpus, so it goes on only while the view is open and nothing else changes. */
  private async countFlags(files: FileOverview[], activeUri?: string): Promise<void> {
    this.counting?.cancel();
    this.counting = new CancellationTokenSource();
    const { token } = this.counting;
    const activeFirst = files.toSorted((a, b) => Number(b.uri === activeUri) - Number(a.uri === activeUri));
    for (const { uri } of activeFirst) {
      if (token.isCancellationRequested || !this.tree.visible) return;
      const flags = await this.server.request("pltig/fileFlags", { uri }, token);
      this.change({ files: this.state.files?.map((file) => (file.uri === uri ? { ...file, flags } : file)) });
    }
  }
}

export function modelName({ model, problem }: ModelStatus): string {
  if (!model) return problem ? "not available" : "none yet";
  if (model.missingEncoder) return "its grammar alone";
  return model.origin === "bundled" ? "English (bundled)" : model.kind;
}

/** Each figure under a file leads to the first place that it counts. */
function fileRowOf(
  { uri, name, trees, words, finished, firstUnfinished, flags }: FileOverview,
  isUnfolded: boolean,
): Row {
  // Any other command with arguments would be dead for a moment each time that a count comes in.
  const opening = ({ start } = { start: { line: 0, character: 0 } }): Command => {
    const cursor = new Position(start.line, start.character);
    const options = { viewColumn: ViewColumn.One, selection: new Range(cursor, cursor) };
    return { title: "Open", command: "vscode.open", arguments: [Uri.parse(uri), options] };
  };
  const counted = (count: number, noun: string): string =>
    `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
  // A file with one tree to go must not round to 100%.
  const share = trees === 0 ? "empty" : `${Math.floor((100 * finished) / trees)}%`;
  const row = new Row(name, "file", flags ? `${share} · ${counted(flags.count, "flag")}` : share);
  row.id = uri;
  row.collapsibleState = isUnfolded ? TreeItemCollapsibleState.Expanded : TreeItemCollapsibleState.Collapsed;
  const withoutCount = flags === undefined ? "Flags are being counted" : "No model fits, or flags are off";
  row.rows = [
    new Row(counted(words, "word"), "whole-word", undefined, opening()),
    new Row(`${finished} of ${counted(trees, "tree")} finished`, "pass", undefined, opening(firstUnfinished)),
    new Row(flags ? counted(flags.count, "open flag") : withoutCount, "warning", undefined, opening(flags?.first)),
  ];
  return row;
}

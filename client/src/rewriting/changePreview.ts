// The preview of a change to many trees: a list with a tick for each, their differences, Apply, and undoing it all.
// VS Code's own preview of refactorings applies its edits at the offsets that they had, whatever has happened since.
import { posix } from "node:path";
import {
  type Command,
  commands,
  Disposable,
  EventEmitter,
  Range,
  TabInputTextDiff,
  ThemeIcon,
  type TreeDataProvider,
  TreeItem,
  TreeItemCheckboxState,
  TreeItemCollapsibleState,
  type TreeView,
  Uri,
  window,
  workspace,
} from "vscode";
import type { Preview, PreviewRow, Reply } from "../../../server/src/lsp/messages";
import type { Server } from "../server/server";
import { followReply, rewriting } from "../window/applying";
import { registerCommands } from "../window/commands";
import { showRefusal, withoutLinks } from "../window/notices";

const VIEW = "pltig.changes";
const SCHEME = "pltig-preview";
/** Files start unfolded while the rows are no more than these. */
const MOST_ROWS_UNFOLDED = 500;

/** `first` is the index of a file's first change among all, and `line` where a row's tree stands in its difference. */
type FileItem = Preview["files"][number] & { first: number; rows?: Promise<PreviewRow[]> };
type Item = FileItem | { file: FileItem; index: number; row: PreviewRow; line: number };

export function registerChangePreview(server: Server): Disposable {
  const preview = new ChangePreview(server);
  return Disposable.from(
    preview.view,
    workspace.registerTextDocumentContentProvider(SCHEME, { provideTextDocumentContent: (uri) => preview.textAt(uri) }),
    registerCommands({
      showPreview: (shown: Preview) => preview.show(shown),
      applyPreview: () => preview.apply(),
      discardPreview: () => preview.close(),
      undoRewrite: async () => {
        const reply = await rewriting(() => server.request("pltig/undoRewrite", {}));
        await ("preview" in reply ? followReply(reply) : report(reply));
      },
    }),
  );
}

function report(reply: Reply, ...buttons: string[]): void {
  if ("refused" in reply) void window.showErrorMessage(withoutLinks(reply.refused));
  if (!("summary" in reply) || !reply.summary) return;
  void window
    .showInformationMessage(withoutLinks(reply.summary), ...buttons)
    .then((choice) => choice && commands.executeCommand("pltig.undoRewrite"));
}

class ChangePreview implements TreeDataProvider<Item> {
  private readonly changed = new EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  readonly view: TreeView<Item>;
  private preview?: Preview;
  private files: FileItem[] = [];
  /** The indices of the changes that are not ticked. */
  private readonly skipped = new Set<number>();
  private isApplying = false;
  /** Until then, the list on the screen may be that of an earlier preview. */
  private isDrawn = false;

  constructor(private readonly server: Server) {
    this.view = window.createTreeView(VIEW, { treeDataProvider: this, manageCheckboxStateManually: true });
    this.view.onDidChangeCheckboxState(({ items }) => {
      for (const [item, state] of items)
        for (const index of indicesOf(item))
          if (state === TreeItemCheckboxState.Checked) this.skipped.delete(index);
          else this.skipped.add(index);
      this.changed.fire();
    });
  }

  async show(preview: Preview): Promise<void> {
    if (preview.files.length === 0) return report({ summary: preview.summary });
    await closeDifferences();
    let total = 0;
    this.files = preview.files.map((file) => {
      total += file.count;
      return { ...file, first: total - file.count };
    });
    this.preview = preview;
    this.isDrawn = false;
    this.skipped.clear();
    this.view.message = `${preview.title}: ${preview.summary}`;
    this.changed.fire();
    await commands.executeCommand("setContext", "pltig.previewing", true);
    await commands.executeCommand(`${VIEW}.focus`);
  }

  async getChildren(item?: Item): Promise<Item[]> {
    this.isDrawn ||= !item;
    if (!item) return this.files;
    if ("row" in item) return [];
    let nextLine = 0;
    return (await this.rowsOf(item)).map((row, index) => {
      const line = nextLine;
      nextLine += row.after.trimEnd().split(/\r\n?|\n/).length + 1;
      return { file: item, index: item.first + index, row, line };
    });
  }

  getTreeItem(item: Item): TreeItem {
    const isTicked = indicesOf(item).some((index) => !this.skipped.has(index));
    const shown = "row" in item ? new TreeItem(item.row.change) : this.fileItemOf(item);
    if ("row" in item) shown.description = item.row.tree;
    shown.id = `${this.preview?.offer} ${"row" in item ? item.index : item.uri}`;
    shown.checkboxState = isTicked ? TreeItemCheckboxState.Checked : TreeItemCheckboxState.Unchecked;
    shown.command = this.differenceOf(item);
    return shown;
  }

  /** The changed trees of the item's file, before and after, side by side. */
  private differenceOf(item: Item): Command {
    const { file, line } = "row" in item ? item : { file: item, line: 0 };
    const [before, after] = ["before", "after"].map((side) =>
      Uri.from({ scheme: SCHEME, path: `/${this.preview?.offer}/${file.first}/${side}/${posix.basename(file.uri)}` }),
    );
    const options = { preserveFocus: true, selection: new Range(line, 0, line, 0) };
    const title = `${file.name}: the trees that change`;
    return { title: "Show the difference", command: "vscode.diff", arguments: [before, after, title, options] };
  }

  async textAt({ path }: Uri): Promise<string> {
    const [, offer, first, side] = path.split("/");
    const file = offer === this.preview?.offer ? this.files.find((item) => `${item.first}` === first) : undefined;
    const rows = file ? await this.rowsOf(file) : [];
    return rows.map((row) => `${row[side as "before" | "after"].trimEnd()}\n`).join("\n");
  }

  /** After a refusal the preview stays, so that the tree that has changed can be unticked. */
  async apply(): Promise<void> {
    const { preview } = this;
    if (!preview || this.isApplying || !this.isDrawn) return;
    if (this.files.every((file) => indicesOf(file).every((index) => this.skipped.has(index))))
      return showRefusal("Nothing is ticked.");
    this.isApplying = true;
    try {
      const params = { offer: preview.offer, skipped: [...this.skipped] };
      const reply = await rewriting(() => this.server.request("pltig/apply", params));
      if ("refused" in reply) this.view.message = `${reply.refused} Untick it, or discard this and start again.`;
      else await this.close();
      report(reply, ...(preview.canBeUndone ? ["Undo"] : []));
    } finally {
      this.isApplying = false;
    }
  }

  async close(): Promise<void> {
    this.preview = undefined;
    this.files = [];
    this.changed.fire();
    if (this.view.visible) await commands.executeCommand("workbench.action.closePanel");
    await commands.executeCommand("setContext", "pltig.previewing", false);
    await closeDifferences();
  }

  private fileItemOf({ name, count }: FileItem): TreeItem {
    const total = this.files.reduce((sum, file) => sum + file.count, 0);
    const { Expanded, Collapsed } = TreeItemCollapsibleState;
    const item = new TreeItem(name, total <= MOST_ROWS_UNFOLDED ? Expanded : Collapsed);
    item.description = count.toLocaleString("en-US");
    item.iconPath = new ThemeIcon("diff");
    return item;
  }

  private rowsOf(file: FileItem): Promise<PreviewRow[]> {
    const offer = this.preview?.offer ?? "";
    file.rows ??= this.server.request("pltig/previewRows", { offer, from: file.first, count: file.count });
    return file.rows;
  }
}

function indicesOf(item: Item): number[] {
  return "row" in item ? [item.index] : Array.from({ length: item.count }, (_, index) => item.first + index);
}

async function closeDifferences(): Promise<void> {
  const tabs = window.tabGroups.all.flatMap((group) => group.tabs);
  const ours = tabs.filter(({ input }) => input instanceof TabInputTextDiff && input.modified.scheme === SCHEME);
  if (ours.length > 0) await window.tabGroups.close(ours, true);
}

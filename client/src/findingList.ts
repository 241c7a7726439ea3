import {
  type Disposable,
  EventEmitter,
  Range,
  Selection,
  type TextEditor,
  TextEditorRevealType,
  ThemeColor,
  ThemeIcon,
  type TreeDataProvider,
  TreeItem,
  TreeItemCollapsibleState,
  type TreeView,
  Uri,
  ViewColumn,
  window,
  workspace,
} from "vscode";
import type { Finding, Location } from "../../server/src/lsp/messages";

export async function reveal(
  { uri, range: { start, end } }: Location,
  viewColumn?: ViewColumn,
  preserveFocus = false,
): Promise<TextEditor> {
  const shown = window.visibleTextEditors.find(({ document }) => document.uri.toString() === Uri.parse(uri).toString());
  const editor = await window.showTextDocument(Uri.parse(uri), {
    viewColumn: viewColumn ?? shown?.viewColumn ?? ViewColumn.One,
    preserveFocus,
  });
  editor.selection = new Selection(start.line, start.character, start.line, start.character);
  editor.revealRange(
    new Range(start.line, start.character, end.line, end.character),
    TextEditorRevealType.InCenterIfOutsideViewport,
  );
  return editor;
}

/** A file's heading is its URI. */
type Row = Finding | string;

/** A side view that lists places, in their order or under their files. Clicking one runs the command `open` on it. */
export class FindingList implements TreeDataProvider<Row>, Disposable {
  findings: Finding[] = [];
  /** The one last opened. */
  current?: Finding;
  readonly view: TreeView<Row>;
  private readonly changed = new EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;

  constructor(
    id: string,
    private readonly open: string,
    private readonly grouping: "by file" | "flat",
  ) {
    this.view = window.createTreeView(id, { treeDataProvider: this });
  }

  show(findings: Finding[], message?: string): void {
    this.findings = findings;
    this.view.message = message;
    this.changed.fire(undefined);
  }

  /** The one so many after the current one, or the first. */
  step(by: number): Finding | undefined {
    return this.findings[
      this.current && this.findings.includes(this.current) ? this.findings.indexOf(this.current) + by : 0
    ];
  }

  select(finding: Finding): void {
    this.current = finding;
    if (this.view.visible) this.view.reveal(finding, { focus: false }).then(undefined, () => undefined);
  }

  getChildren(row?: Row): Row[] {
    if (row === undefined)
      return this.grouping === "flat" ? this.findings : [...new Set(this.findings.map(({ uri }) => uri))];
    return typeof row === "string" ? this.findings.filter(({ uri }) => uri === row) : [];
  }

  getParent(row: Row): Row | undefined {
    return typeof row === "string" || this.grouping === "flat" ? undefined : row.uri;
  }

  getTreeItem(row: Row): TreeItem {
    if (typeof row === "string")
      return Object.assign(new TreeItem(Uri.parse(row), TreeItemCollapsibleState.Expanded), {
        iconPath: ThemeIcon.File,
        description: `${this.getChildren(row).length}`,
      });
    const place = `${this.grouping === "flat" ? workspace.asRelativePath(Uri.parse(row.uri)) : ""}:${row.range.start.line + 1}`;
    const iconPath =
      row.key === undefined
        ? undefined
        : row.isHint
          ? new ThemeIcon("info")
          : new ThemeIcon("warning", new ThemeColor("problemsWarningIcon.foreground"));
    return {
      label: row.text,
      description: place,
      tooltip: `${row.text}\n${place}`,
      iconPath,
      command: { title: "Open", command: this.open, arguments: [row] },
    };
  }

  dispose(): void {
    this.view.dispose();
  }
}

// The Review view: flags in groups that one decision settles, or two annotators' differences, and the current row.
import {
  commands,
  EventEmitter,
  ThemeColor,
  ThemeIcon,
  type TreeDataProvider,
  TreeItem,
  TreeItemCollapsibleState,
  type TreeView,
  Uri,
  window,
  workspace,
} from "vscode";
import { showOutcome } from "../window/notices";
import type { ReviewRows, Row } from "./reviewRows";

export interface Group {
  title: string;
  rows: Row[];
}

type Item = Group | Row;

const WARNING = new ThemeIcon("warning", new ThemeColor("problemsWarningIcon.foreground"));
const HINT = new ThemeIcon("ellipsis");
const DIFFERENCE = new ThemeIcon("diff");

export class ReviewView implements TreeDataProvider<Item> {
  private readonly changed = new EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  readonly tree: TreeView<Item>;
  private items: Item[] = [];
  private isGrouped = true;
  private look = "";
  /** The row last opened, and the ids of all in the order that they had then. */
  private visited?: { id: string; order: string[] };

  constructor(private readonly rows: ReviewRows) {
    this.tree = window.createTreeView("pltig.review", { treeDataProvider: this });
    this.tree.onDidChangeSelection(({ selection: [item] }) => item && !("rows" in item) && this.visit(item));
    this.tree.onDidChangeVisibility(() => this.current && this.select(this.current));
    rows.onDidChange(() => this.draw());
  }

  /** There is none once its row has gone. */
  get current(): Row | undefined {
    return this.rows.all.find(({ id }) => id === this.visited?.id);
  }

  get selected(): Row | undefined {
    const [item] = this.tree.selection;
    return item && !("rows" in item) ? this.rows.latest(item) : undefined;
  }

  currentGroup(): Group | undefined {
    const { current } = this;
    if (!current?.flag) return undefined;
    const title = titleOf(current);
    return title
      ? { title, rows: this.rows.all.filter((row) => titleOf(row) === title) }
      : { title: "this flag", rows: [current] };
  }

  /** The row so many below the current one, or below where that stood. Failing both, the first. */
  fromCurrent(distance: number): Row | undefined {
    const shown = this.inShownOrder();
    const { current, visited } = this;
    if (current) return shown[shown.indexOf(current) + distance];
    const next = visited && this.after(visited);
    return next ? shown[shown.indexOf(next) + (distance > 0 ? distance - 1 : distance)] : shown[0];
  }

  /** The first row that is left of those that followed this one when it was opened. */
  after({ id }: { id: string }): Row | undefined {
    const order = this.visited?.order ?? [];
    const rowsById = new Map(this.rows.all.map((row) => [row.id, row]));
    return rowsById.get(order.slice(order.indexOf(id) + 1).find((later) => rowsById.has(later)) ?? "");
  }

  /** For a new list. Returns its first row. */
  restart(): Row | undefined {
    this.visited = undefined;
    return this.inShownOrder().at(0);
  }

  select(row: Row): void {
    this.visit(row);
    // A row may go while it is being revealed.
    if (this.tree.visible) this.tree.reveal(row).then(undefined, () => undefined);
  }

  toggleGroups(): void {
    this.isGrouped = !this.isGrouped;
    this.draw();
  }

  getChildren(item?: Item): Item[] {
    if (item) return "rows" in item ? item.rows : [];
    if (this.rows.hasListing && this.rows.summary === undefined) {
      this.tree.message = "Finding the rows again…";
      this.rows.refresh().catch(({ message }: Error) => {
        this.tree.message = message;
      });
    }
    return this.items;
  }

  getParent(item: Item): Item | undefined {
    return "rows" in item
      ? undefined
      : this.items.find((top) => "rows" in top && top.rows.some(({ id }) => id === item.id));
  }

  getTreeItem(item: Item): TreeItem {
    return "rows" in item ? groupItemOf(item) : rowItemOf(item);
  }

  private visit({ id }: Row): void {
    this.visited = { id, order: this.inShownOrder().map((row) => row.id) };
  }

  private draw(): void {
    const { all, summary } = this.rows;
    this.items = this.isGrouped ? grouped(all) : all;
    this.tree.message = summary;
    this.announceKin();
    // A click that comes while the list is drawn anew is lost, so that is done only if something would look different.
    const look = JSON.stringify([this.isGrouped, all.map((row) => [titleOf(row), rowItemOf(row)])]);
    if (look !== this.look) this.changed.fire();
    this.look = look;
    const hasFlags = all.some(({ flag }) => flag);
    void commands.executeCommand("setContext", "pltig.reviewingConflicts", hasFlags);
  }

  /** The view may be out of sight when a correction is made. */
  private announceKin(): void {
    const { kin } = this.rows;
    const places = kin.length === 1 ? "1 other place is" : `${kin.length} other places are`;
    const tooltip = `${places} labelled as before your corrections`;
    const isNew = kin.length > (this.tree.badge?.value ?? 0);
    this.tree.badge = kin.length > 0 ? { value: kin.length, tooltip } : undefined;
    if (isNew) showOutcome(`${tooltip}. See PLTIG's Review.`);
  }

  private inShownOrder(): Row[] {
    return this.items.flatMap((item) => ("rows" in item ? item.rows : item));
  }
}

/** Warnings are not grouped with hints, so that fixing a group never takes weak flags along with strong ones. */
function titleOf({ flag }: Row): string | undefined {
  if (flag?.group === undefined) return undefined;
  if (flag.convention !== undefined) return `${flag.group} (against a convention)`;
  return flag.isHint ? `${flag.group} (hints)` : flag.group;
}

/** A group stands where its strongest flag would. A flag that is alone of its kind gets no heading. */
function grouped(rows: Row[]): Item[] {
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const title = titleOf(row) ?? row.id;
    groups.set(title, [...(groups.get(title) ?? []), row]);
  }
  return Array.from(groups, ([title, members]) => (members.length > 1 ? { title, rows: members } : members[0]));
}

function groupItemOf({ title, rows }: Group): TreeItem {
  const item = new TreeItem(`${rows.length} × ${title}`, TreeItemCollapsibleState.Collapsed);
  item.id = title;
  item.iconPath = iconOf(rows[0]);
  item.contextValue = rows.some(({ flag }) => flag?.fix) ? "group with fix" : "group";
  return item;
}

function rowItemOf(row: Row): TreeItem {
  const { id, text, flag, uri, range } = row;
  const place = `${workspace.asRelativePath(Uri.parse(uri))}:${range.start.line + 1}`;
  const item = new TreeItem(text);
  item.id = id;
  item.description = place;
  item.iconPath = iconOf(row);
  // VS Code forgets a command's arguments whenever it asks for the row again, so the command goes by the selection.
  item.command = { title: "Open", command: "pltig.openSelectedRow" };
  item.tooltip = `${text}\n${place}`;
  item.accessibilityInformation = { label: `${text} ${place}` };
  if (!flag) return item;
  const { before, words, after } = flag.context;
  const convention = flag.convention && ` But this text ${flag.convention}, which looks like a convention.`;
  item.tooltip = `${before} [${words}] ${after}\n\n${flag.message}${convention ?? ""}\n\n${place}`.trim();
  item.contextValue = flag.fix ? "flag with fix" : "flag";
  return item;
}

function iconOf({ flag }: Row): ThemeIcon {
  if (!flag) return DIFFERENCE;
  return flag.isHint ? HINT : WARNING;
}

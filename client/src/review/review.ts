// The walk through the model's flags, or through two annotators' differences: one list, and the same keys.
import { commands, Disposable, type Memento, type Uri, ViewColumn, window, workspace } from "vscode";
import type { Location, OfferId } from "../../../server/src/lsp/messages";
import type { Server } from "../server/server";
import { applyOffer, followReply } from "../window/applying";
import { registerCommands, withProgress } from "../window/commands";
import { onDidChangeCorpus } from "../window/corpusChanges";
import { activeTreebank, activeTreebankUri, reveal } from "../window/editors";
import { showRefusal } from "../window/notices";
import { ReviewRows, type Row } from "./reviewRows";
import { type Group, ReviewView } from "./reviewView";

/** A click this soon after an answer is the second half of a double click, and the next row has slid under it. */
const DOUBLE_CLICK_MS = 500;

export function registerReview(server: Server, memory: Memento): Disposable {
  const rows = new ReviewRows(server, memory);
  const view = new ReviewView(rows);
  const walk = new Walk(server, rows, view);
  return Disposable.from(
    view.tree,
    onDidChangeCorpus((uri) => rows.refreshSoon(uri)),
    server.listen("pltig/statusChanged", () => rows.refreshSoon()),
    server.onDidChangeState(() => rows.refreshSoon()),
    workspace.onDidRenameFiles(({ files }) => rows.followRenames(files)),
    registerCommands({
      reviewCorpus: () => walk.listFlags(),
      // The explorer passes the file that was clicked, and then all that are selected.
      compareAnnotations: (_clicked?: Uri, selected?: Uri[]) => walk.listDifferences(selected),
      openSelectedRow: () => view.selected && walk.open(view.selected, "in the list"),
      reviewNext: () => walk.step(1),
      reviewPrevious: () => walk.step(-1),
      reviewFix: () => walk.answer(view.current, "fix"),
      reviewKeep: () => walk.answer(view.current, "keep"),
      reviewFixGroup: () => walk.answerGroup(view.currentGroup(), "fix"),
      reviewKeepGroup: () => walk.answerGroup(view.currentGroup(), "keep"),
      // These are the buttons of the rows. One that is clicked as the list is drawn anew gets no row.
      fixRow: (row?: Row) => walk.answerClick(row, "fix"),
      keepRow: (row?: Row) => walk.answerClick(row, "keep"),
      fixGroup: (group?: Group) => walk.answerGroup(group, "fix"),
      keepGroup: (group?: Group) => walk.answerGroup(group, "keep"),
      reviewToggleGroups: () => view.toggleGroups(),
    }),
  );
}

class Walk {
  private isAnswering = false;
  private answeredAt = 0;

  constructor(
    private readonly server: Server,
    private readonly rows: ReviewRows,
    private readonly view: ReviewView,
  ) {}

  async listFlags(): Promise<void> {
    const review = await withProgress(this.server, "Reviewing", (token) =>
      this.server.request("pltig/review", { uri: activeTreebankUri() }, token),
    );
    await this.rows.start(review);
    await this.begin();
  }

  async listDifferences(selected?: Uri[]): Promise<void> {
    const files = selected?.length === 2 ? selected : await askForTwoFiles();
    if (!files) return;
    await this.rows.start({ uris: [files[0].toString(), files[1].toString()] });
    await this.begin();
  }

  /** Shows the row's node where it is now. Says whether it is still there. */
  async open(row: Row, focus: "in the list" | "in the text"): Promise<boolean> {
    this.view.select(row);
    const [place, other] = await Promise.all([this.locate(row.place), this.locate(row.otherPlace)]);
    if (!place) {
      showRefusal("That tree has changed since.");
      await this.rows.refresh(row.uri);
      return false;
    }
    if (other) await reveal(other, { viewColumn: ViewColumn.Two, preserveFocus: true });
    await reveal(place, { viewColumn: other ? ViewColumn.One : undefined, preserveFocus: focus === "in the list" });
    return true;
  }

  async step(distance: number): Promise<void> {
    const row = this.view.fromCurrent(distance);
    if (row) await this.open(row, "in the text");
    else if (this.rows.all.length > 0) showRefusal("That was the last one.");
    else showRefusal('The list is empty. Run "PLTIG: Review Corpus".');
  }

  async answerClick(row: Row | undefined, answer: "fix" | "keep"): Promise<void> {
    if (Date.now() - this.answeredAt >= DOUBLE_CLICK_MS) await this.answer(row && this.rows.latest(row), answer);
  }

  /** Goes on to the next flag afterwards. */
  async answer(row: Row | undefined, answer: "fix" | "keep"): Promise<void> {
    if (this.isAnswering) return;
    if (!row?.flag) return showRefusal(CHOOSE_A_FLAG);
    const offer = row.flag[answer];
    if (!offer) return showRefusal("This flag has no fix, since that would lose a function tag or an index.");
    this.isAnswering = true;
    try {
      // Its file is opened first, so that the fix is seen, and can be undone.
      if (!(await this.open(row, "in the text"))) return;
      const refusal = await applyOffer(this.server, offer);
      await this.rows.refresh(row.uri);
      const next = refusal ? undefined : this.view.after(row);
      showRefusal(refusal);
      if (next) await this.open(next, "in the text");
    } finally {
      this.isAnswering = false;
      this.answeredAt = Date.now();
    }
  }

  /** Previews the answer to each flag of the group. */
  async answerGroup(group: Group | undefined, answer: "fix" | "keep"): Promise<void> {
    if (!group) return showRefusal(CHOOSE_A_FLAG);
    const offers = group.rows.flatMap((row) => this.rows.latest(row).flag?.[answer] ?? []);
    const byHand = group.rows.length - offers.length;
    const title = `${answer === "fix" ? "Fix" : "Keep"} ${group.title}${byHand > 0 ? ` (${byHand} without a fix)` : ""}`;
    showRefusal(await followReply(await this.server.request("pltig/previewTogether", { title, offers })));
  }

  private async begin(): Promise<void> {
    await commands.executeCommand("pltig.review.focus");
    const first = this.view.restart();
    if (first) await this.open(first, "in the text");
  }

  private async locate(offer?: OfferId): Promise<Location | null> {
    return offer === undefined ? null : this.server.request("pltig/locate", { offer });
  }
}

const CHOOSE_A_FLAG = 'Choose a flag in the list of "PLTIG: Review Corpus" first.';

/** The first is the active treebank, if there is one. */
async function askForTwoFiles(): Promise<Uri[] | undefined> {
  const first = activeTreebank()?.document.uri ?? (await askForFile("One annotator's file"));
  if (!first) return undefined;
  const second = await askForFile("The other annotator's file");
  return second && [first, second];
}

async function askForFile(title: string): Promise<Uri | undefined> {
  const files = await window.showOpenDialog({ title, openLabel: "Compare" });
  return files?.[0];
}

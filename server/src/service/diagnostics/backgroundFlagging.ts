// Asks the model about the open trees, in the background: first the one being edited, then outwards from the screen.
import type { StoredModel } from "../../host/project/modelStore";
import { entriesTouching, type Entry, entryIndexAt } from "../../treebank/syntax/treebank";
import type { Document } from "../workspace/document";
import type { Workspace } from "../workspace/workspace";

/** Small, so that a tree that was just edited never waits long behind others. */
const TREES_IN_A_BATCH = 4;

interface FlaggingBatch {
  document: Document;
  model: StoredModel;
  entries: Entry[];
  judge?: StoredModel;
  /** Whether the user is looking at these trees. */
  isUrgent: boolean;
}

export class BackgroundFlagging {
  private isRunning = false;
  private lastTouched?: { document: Document; offset: number };

  constructor(
    private readonly workspace: Workspace,
    private readonly onFlags: (document: Document, isUrgent: boolean) => void,
  ) {}

  /** Goes on until every open tree is checked, starting at the given place. */
  wake(document?: Document, offset = document?.focus.start ?? 0): void {
    if (document) this.lastTouched = { document, offset };
    if (!this.isRunning) this.workspace.inBackground(this.work());
  }

  private async work(): Promise<void> {
    this.isRunning = true;
    try {
      for (let batch = this.nextBatch(); batch; batch = this.nextBatch()) {
        await this.workspace.flags.check(batch.model, batch.entries, batch.judge);
        if (this.workspace.isOpen(batch.document)) this.onFlags(batch.document, batch.isUrgent);
      }
    } finally {
      this.isRunning = false;
    }
  }

  private nextBatch(): FlaggingBatch | undefined {
    const rank = (document: Document): number => (document === this.lastTouched?.document ? 0 : 1);
    for (const document of [...this.workspace.documents.values()].sort((a, b) => rank(a) - rank(b))) {
      const model = this.workspace.flaggingModelOf(document);
      const batch = model && (this.nextBatchIn(document, model) ?? this.nextOutdatedIn(document, model));
      if (batch) return batch;
    }
    return undefined;
  }

  private nextBatchIn(document: Document, model: StoredModel): FlaggingBatch | undefined {
    const { focus, treebank } = document;
    const isDue = (entry?: Entry): entry is Entry =>
      entry?.kind === "tree" && !this.workspace.flags.verdictOn(model, entry);
    if (document === this.lastTouched?.document) {
      const touched = treebank.entries[entryIndexAt(treebank.entries, this.lastTouched.offset)];
      if (isDue(touched)) return { document, model, entries: [touched], isUrgent: true };
    }
    const top = Math.max(0, entryIndexAt(treebank.entries, focus.start));
    const entries: Entry[] = [];
    for (let distance = 0; entries.length < TREES_IN_A_BATCH && distance <= treebank.entries.length; distance++) {
      // What is below the top of the screen comes twice as fast as what is above it.
      for (const index of [top + 2 * distance, top + 2 * distance + 1, top - distance - 1])
        if (index >= 0 && isDue(treebank.entries[index])) entries.push(treebank.entries[index]);
    }
    if (entries.length === 0) return undefined;
    return { document, model, entries, isUrgent: entries[0].start <= focus.end && entries[0].end >= focus.start };
  }

  /** After a lesson, the trees on the screen are judged again. To go over the whole file at each save would drain a battery. */
  private nextOutdatedIn(document: Document, model: StoredModel): FlaggingBatch | undefined {
    const { flags, learning } = this.workspace;
    for (const entry of entriesTouching(document.treebank, document.focus).filter(({ kind }) => kind === "tree")) {
      const judge = learning.judgeOf(document.project, model, entry.content);
      if (!flags.isJudgedBy(judge, model, entry)) return { document, model, judge, entries: [entry], isUrgent: true };
    }
    return undefined;
  }
}

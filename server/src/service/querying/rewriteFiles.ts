// A chain of scripts over whole files, and the account of what it did.
import { plural } from "../../host/files/places";
import type { CheckedRewrite } from "../../host/workers/rewriting";
import { inBatches } from "../../treebank/sequences";
import { skipSpace } from "../../treebank/syntax/characters";
import { differenceOf } from "../../treebank/syntax/textEdits";
import { type Content, eachTree, type Entry, type ScannedTreebank } from "../../treebank/syntax/treebank";
import type { TextEdit } from "../../treebank/tree";

const TREES_IN_A_BATCH = 512;
/** A script that never ends on this many trees has a fault, and is not tried on the rest. */
const MOST_ENDLESS_TREES = 5;

export interface RewrittenTree extends CheckedRewrite {
  entry: Entry;
}

/** `rewrite` does the first of the trees that it is given, and one at least. */
export async function* rewriteTreebank(
  treebank: ScannedTreebank,
  rewrite: (trees: Content[]) => CheckedRewrite[] | Promise<CheckedRewrite[]>,
  tally: RewriteTally,
): AsyncGenerator<RewrittenTree[]> {
  for (const batch of inBatches(eachTree(treebank), TREES_IN_A_BATCH)) {
    while (batch.length > 0 && !tally.hasGivenUp) {
      const results = await rewrite(batch.map(({ content }) => content));
      const entries = batch.splice(0, results.length);
      const rewritten: RewrittenTree[] = [];
      for (const [index, result] of results.entries()) {
        if (tally.hasGivenUp) break;
        tally.count(result);
        rewritten.push({ ...result, entry: entries[index] });
      }
      yield rewritten;
    }
  }
}

/** The smallest edit of the file. A tree that was deleted takes the white space after it along. */
export function editOf({ text: fileText }: ScannedTreebank, { entry, text }: RewrittenTree): TextEdit | undefined {
  if (text === undefined) return undefined;
  if (text === "") return { start: entry.start, end: skipSpace(fileText, entry.end), text };
  const { start, end, text: inserted } = differenceOf(entry.content.text, text);
  return { start: entry.start + start, end: entry.start + end, text: inserted };
}

export class RewriteTally {
  trees = 0;
  changed = 0;
  deleted = 0;
  withOtherWords = 0;
  lostLemmas = 0;
  lostNotes = 0;
  skippedChanges = 0;
  leftAlone = 0;
  endless = 0;

  get hasGivenUp(): boolean {
    return this.endless >= MOST_ENDLESS_TREES;
  }

  count({ text, changesWords, lostLemmas = 0, lostNotes = 0, problems }: CheckedRewrite): void {
    this.trees++;
    if (text !== undefined) this.changed++;
    if (text === "") this.deleted++;
    if (changesWords) this.withOtherWords++;
    this.lostLemmas += lostLemmas;
    this.lostNotes += lostNotes;
    for (const { code } of problems) {
      if (code === "skipped") this.skippedChanges++;
      else this.leftAlone++;
      if (code === "endless") this.endless++;
    }
  }

  /** `outcome` follows "3 of 20 trees". */
  summary(outcome: string): string {
    const { trees, changed, deleted, withOtherWords, skippedChanges, leftAlone } = this;
    const sentences = [`${changed.toLocaleString("en-US")} of ${plural(trees, "tree")} ${outcome}.`];
    if (withOtherWords > 0) sentences.push(`The words differ in ${plural(withOtherWords, "tree")}.`);
    if (this.lostLemmas > 0) sentences.push(`The scripts remove ${plural(this.lostLemmas, "lemma")}.`);
    if (this.lostNotes > 0)
      sentences.push(`The scripts remove ${plural(this.lostNotes, "note")}, such as IDs and comments.`);
    if (deleted > 0) sentences.push(`Nothing is left of ${plural(deleted, "tree")}.`);
    if (skippedChanges > 0) sentences.push(`${plural(skippedChanges, "impossible change")} skipped.`);
    if (leftAlone > 0) sentences.push(`${plural(leftAlone, "tree")} left alone after an error.`);
    return sentences.join(" ");
  }
}

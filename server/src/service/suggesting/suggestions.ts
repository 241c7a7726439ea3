// The model's parse of a sentence that is being annotated, as text in the file's own layout.
import type { WholeOptions } from "../../annotate/completing";
import type { Derivation } from "../../grammar/derivation";
import type { StoredModel } from "../../host/project/modelStore";
import { deriveTrees, finishTrees, type PrintOptions, treeText } from "../../host/workers/jobs";
import { detectDialect } from "../../treebank/dialects/detect";
import type { Dialect } from "../../treebank/dialects/dialect";
import { mayChangeDialect } from "../../treebank/dialects/sample";
import { nextIdFor } from "../../treebank/edit/ids";
import { lineEndingOf } from "../../treebank/syntax/characters";
import { layoutOf } from "../../treebank/syntax/formatting";
import type { Entry, Treebank } from "../../treebank/syntax/treebank";
import type { EntryContext } from "../workspace/workspace";
import { draftOf, isToBeFinished } from "./drafts";
import { offeredWholeOptions } from "./wholeOptions";

/**
 * The entry's text as the model would finish it, or as the annotator has steered that in the tree panel. Its words stay
 * as typed, unless it is asked to split them.
 */
export async function suggestionFor(
  context: EntryContext,
  words: "as typed" | "split" = "as typed",
): Promise<string | undefined> {
  const { workspace, document, entry } = context;
  const model = workspace.modelOf(document);
  if (!model || !isToBeFinished(entry)) return undefined;
  const steered = workspace.offers.steeredTextOf(entry);
  if (steered !== undefined) return words === "split" ? undefined : steered;
  const whole = offeredWholeOptions(workspace, document, model);
  return finishedText(context, model, whole && { ...whole, split: words === "split" });
}

/** There is none if finishing the entry would change nothing. */
export async function finishedText(
  { workspace, document, entry }: EntryContext,
  model: StoredModel,
  whole: WholeOptions | undefined,
): Promise<string | undefined> {
  const draft = treeText(draftOf(document.treebank, entry, model));
  const finished = await inFileStyle(document.treebank, entry, whole, async (options) => {
    return (await workspace.ask(finishTrees, document, model, draft, { ...options, count: 1 })).trees;
  });
  const text = finished.at(0)?.text;
  return text === undefined || isSameTree(text, entry.content.text) ? undefined : text;
}

/** Has `finish` print its trees as the file writes them: in its layout and dialect, and with its next ID. */
export async function inFileStyle<Finished extends { text?: string; dialect?: Dialect }>(
  treebank: Treebank,
  entry: Entry,
  whole: WholeOptions | undefined,
  finish: (options: PrintOptions & { whole?: WholeOptions }) => Promise<Finished[]>,
): Promise<Finished[]> {
  const keep = { layout: layoutOf(treebank), newline: lineEndingOf(treebank.text) };
  const id = whole && !whole.without?.includes("id") ? nextIdFor(treebank, entry) : undefined;
  let trees = await finish({ keep, id, whole });
  const { text, dialect } = trees.at(0) ?? {};
  if (whole && dialect && text !== undefined) {
    // The file's dialect is told from its text, and must still be the one that the new tree is written in.
    const { lemmas, empties } = dialectWith(treebank, entry, text);
    const without = lemmas === dialect.lemmas ? whole.without : [...(whole.without ?? []), "lemmas" as const];
    if (without !== whole.without || (empties === "tagged" && dialect.empties === "starred"))
      trees = await finish({ keep, id, whole: { ...whole, without, notation: { ...whole.notation, empties } } });
  }
  return trees;
}

/** The dialect that the file would be read in, with new text for the entry. */
export function dialectWith({ text, hints, dialect }: Treebank, { start, end }: Entry, newText: string): Dialect {
  if (!mayChangeDialect(text, newText.length)) return dialect;
  return detectDialect(text.slice(0, start) + newText + text.slice(end), hints);
}

/** An unfinished tree's is that of its suggestion, with the empty elements where the model places them. */
export function derivationFor(context: EntryContext, model: StoredModel): Promise<Derivation | undefined> {
  const { workspace, document, entry } = context;
  const whole = offeredWholeOptions(workspace, document, model);
  return workspace.ask(deriveTrees, document, model, treeText(entry.content.tree), { whole });
}

/** Whether two texts differ only in their layout. */
export function isSameTree(a: string, b: string): boolean {
  return a.replace(/\s+/g, "") === b.replace(/\s+/g, "");
}

// Completes a lemma that is being typed after its word, from the project's files.
import { leafPartsOf } from "../../treebank/dialects/leafText";
import { rankLemmas } from "../../treebank/edit/lemmas";
import { leafTextOf } from "../../treebank/edit/wordParts";
import { inDocument } from "../../treebank/syntax/treebank";
import type { Span } from "../../treebank/tree";
import type { Document } from "../workspace/document";
import type { Workspace } from "../workspace/workspace";
import { corpusUsageFor } from "./corpusUsage";

/** The list is cut here, and asked for again as more is typed. */
const MAX_COMPLETIONS = 100;

export async function completeLemma(
  workspace: Workspace,
  document: Document,
  offsetInDocument: number,
): Promise<{ replace: Span; choices: { lemma: string; description?: string }[] } | undefined> {
  const { dialect } = document.treebank;
  const located = document.locateInTree(offsetInDocument);
  const word = located?.path.at(-1);
  if (!located || word?.kind !== "word" || dialect.lemmas === "none" || dialect.lemmas === "node") return undefined;
  const { entry, offset } = located;
  const end = Math.max(offset, word.textStart + word.text.length);
  const text = entry.content.text.slice(word.textStart, end);
  // A hyphen parts a lemma from its word only once something follows it.
  const form = text.slice(0, leafPartsOf(`${text}x`, dialect).form.end);
  const start = word.textStart + form.length + 1;
  if (offset < start || form === text) return undefined;

  const typed = entry.content.text.slice(start, offset).toLowerCase();
  const corpus = await corpusUsageFor(workspace, document);
  const choices = rankLemmas(word, form, corpus, dialect)
    .filter(({ lemma }) => lemma.toLowerCase().startsWith(typed) && leafTextOf({ form, lemma }, dialect) !== undefined)
    .slice(0, MAX_COMPLETIONS)
    .map(({ lemma, uses }) => ({ lemma, description: describeUses(form, uses) }));
  return { replace: inDocument(entry, { start, end }), choices };
}

export function describeUses(form: string, uses: number): string | undefined {
  if (uses === 0) return undefined;
  return `${form} has it ${uses === 1 ? "once" : `${uses} times`}`;
}

// The rows of the review as they stand now. A listed flag has a row for as long as its tree draws it and it is not kept,
// so a row follows edits, goes with its fix, and comes back if that is undone.
import type { Flag } from "../../annotate/flags";
import { ignoreRefusal, isRefused } from "../../treebank/refusal";
import { sentenceOf, wordsAround, type WordsInContext } from "../../treebank/sentence";
import { type Entry, inDocument, treesOf } from "../../treebank/syntax/treebank";
import { synopsisOf } from "../navigation/outline";
import type { FlagOffers, Showing } from "../offers/offers";
import { documentAt } from "../workspace/corpus";
import type { Document, DocumentSpan } from "../workspace/document";
import type { Workspace } from "../workspace/workspace";

export interface FlagRow extends FlagOffers {
  key: string;
  message: string;
  /** The flags that one decision settles share this. */
  group?: string;
  context: WordsInContext;
}

/** A key has several rows if the file has its sentence several times. */
export async function rowsOfFlags(
  workspace: Workspace,
  uri: string,
  keys: string[],
): Promise<(FlagRow & DocumentSpan)[]> {
  const project = await workspace.projectOf(uri);
  const document = await documentAt(workspace, uri, project).catch(ignoreRefusal);
  const model = document && workspace.modelOf(document);
  if (!document || !model) return [];
  const listed = new Set(keys);
  const sentences = new Set(keys.map((key) => key.slice(key.indexOf("\t") + 1, key.lastIndexOf("\t"))));
  let entries: Entry[];
  let version: number;
  // The file may be edited while the model is at work.
  do {
    version = document.version;
    entries = treesOf(document.treebank).filter((entry) => sentences.has(synopsisOf(entry).words));
    await workspace.flags.check(model, entries);
  } while (document.version !== version);

  const showing = workspace.offers.showing(`review of ${uri}`);
  return entries.flatMap((entry) => {
    const verdict = workspace.flags.verdictOn(model, entry);
    const flags = !verdict || isRefused(verdict) ? [] : verdict.flags;
    return flags
      .filter(({ key }) => listed.has(key) && !project.keptFlags.has({ key, file: document.name }))
      .map((flag) => rowOf(document, entry, flag, showing));
  });
}

export function rowOf(document: Document, entry: Entry, flag: Flag, showing: Showing): FlagRow & DocumentSpan {
  return {
    document,
    ...inDocument(entry, { start: flag.start, end: flag.end }),
    key: flag.key,
    message: flag.message,
    group: flag.standsAlone ? undefined : flag.group,
    context: wordsAround(sentenceOf(entry.content.tree).tokens, flag.words),
    ...showing.answersTo(document, entry, flag),
  };
}

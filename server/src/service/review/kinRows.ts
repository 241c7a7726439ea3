// The review's rows for the places that have the same word and old label as one that the annotator has corrected.
import type { Flag } from "../../annotate/flags";
import { kinIn, mayHaveKin, MOST_KIN, sentenceTextOf } from "../../annotate/kin";
import { sameSpan } from "../../treebank/sentence";
import { type Entry, treesOf } from "../../treebank/syntax/treebank";
import { isBroken } from "../../treebank/tree";
import { corpusOf } from "../workspace/corpus";
import type { Correction } from "../workspace/corrections";
import type { Document, DocumentSpan } from "../workspace/document";
import type { Workspace } from "../workspace/workspace";
import { type FlagRow, rowOf } from "./rows";

interface Place {
  document: Document;
  entry: Entry;
  flag: Flag;
}

export async function rowsOfKin(workspace: Workspace): Promise<(FlagRow & DocumentSpan)[]> {
  const byGroup = new Map<string | undefined, Place[]>();
  for (const correction of workspace.corrections.latest(workspace.documents.values())) {
    const places = await kinOf(workspace, correction);
    if (places.length > 0) byGroup.set(places[0].flag.group, places);
  }
  const showing = workspace.offers.showing("kin");
  return [...byGroup.values()]
    .flat()
    .filter(({ document, flag: { key } }) => !document.project.keptFlags.has({ key, file: document.name }))
    .map(({ document, entry, flag }) => rowOf(document, entry, flag, showing));
}

/** A correction that has been taken back finds its own place, and then has no kin. */
async function kinOf(workspace: Workspace, correction: Correction): Promise<Place[]> {
  const { uri, sentence, words } = correction;
  const project = await workspace.projectOf(uri);
  const places: Place[] = [];
  for await (const document of corpusOf(workspace, project, workspace.documents.get(uri))) {
    if (!mayHaveKin(document.text, correction)) continue;
    for (const entry of treesOf(document.treebank)) {
      const { content } = entry;
      if (!mayHaveKin(content.text, correction) || isBroken(content.tree)) continue;
      for (const flag of kinIn(content.tree, correction)) {
        if (document.uri === uri && sameSpan(flag.words, words) && sentenceTextOf(content.tree) === sentence) return [];
        places.push({ document, entry, flag });
      }
      correction.isCommon = places.length > MOST_KIN;
      if (correction.isCommon) return [];
    }
  }
  return places;
}

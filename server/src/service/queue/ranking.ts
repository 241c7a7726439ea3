// Finds unfinished sentences, and scores them by how much annotating each would teach the model.
import type { Place } from "../../host/files/places";
import type { Source } from "../../host/files/readFile";
import { refuseBundledMisfit, type StoredModel } from "../../host/project/modelStore";
import { openTreebank } from "../../host/project/openTreebank";
import type { Project } from "../../host/project/project";
import { rankSentences } from "../../host/workers/jobs";
import type { Pool } from "../../host/workers/pool";
import type { JobInput } from "../../models/training";
import { type Hyphens, tokensOfLine } from "../../treebank/formats/text/tokenizer";
import { isRefused, type Refused } from "../../treebank/refusal";
import { isFinished, rawSentence, type Sentence, sentenceOf } from "../../treebank/sentence";
import { batchesOf } from "../../treebank/sequences";
import { type Entry, isPlainText, type ScannedTreebank } from "../../treebank/syntax/treebank";
import { isBroken } from "../../treebank/tree";

const SENTENCES_IN_A_BATCH = 16;

/** The items with their scores, a batch at a time and in order. */
export async function* teachingScoresOf<Item extends { sentence: Sentence }>(
  pool: Pick<Pool, "stream">,
  model: StoredModel,
  items: Item[],
): AsyncGenerator<{ item: Item; score: number | Refused }[]> {
  const inputOf = (batch: Item[]): JobInput<typeof rankSentences> => ({
    model: model.file,
    items: batch.map(({ sentence }) => sentence),
  });
  for await (const [batch, scores] of pool.stream(rankSentences, batchesOf(items, SENTENCES_IN_A_BATCH), inputOf))
    yield batch.map((item, index) => ({ item, score: scores[index] }));
}

export interface QueuedSentence {
  place: Place;
  tree: number;
  sentence: Sentence;
  score: number;
}

export interface RankingEvents {
  /** The sentence gets a score of 0. */
  refused(place: Place, reason: string): void;
  progress(done: number, total: number): void;
}

/** The unfinished sentences of the files, the one that would teach most first. */
export async function rankFiles(
  project: Project,
  pool: Pool,
  model: StoredModel,
  sources: Source[],
  events: RankingEvents,
): Promise<QueuedSentence[]> {
  const queue: QueuedSentence[] = [];
  for (const source of sources) {
    const { treebank, placeOf } = openTreebank(project, source, { takesText: true });
    refuseBundledMisfit(model, source.name, treebank);
    for (const { entry, tree, sentence } of unfinishedIn(treebank, model.about.hyphens))
      queue.push({ place: placeOf(entry.start), tree, sentence, score: 0 });
  }
  let done = 0;
  for await (const batch of teachingScoresOf(pool, model, queue)) {
    for (const { item, score } of batch) {
      if (isRefused(score)) events.refused(item.place, score.refused);
      else item.score = score;
    }
    done += batch.length;
    events.progress(done, queue.length);
  }
  return queue.sort((a, b) => b.score - a.score);
}

/** The unfinished trees and lines of plain text. `tree` counts a file's trees from 0, or its lines of text if it has no tree. */
export function* unfinishedIn(
  treebank: ScannedTreebank,
  hyphens: Hyphens,
): Generator<{ entry: Entry; tree: number; sentence: Sentence }> {
  const counted = isPlainText(treebank) ? "text" : "tree";
  let tree = 0;
  for (const entry of treebank.entries) {
    const { kind, content } = entry;
    if (kind === "text") yield { entry, tree, sentence: rawSentence(tokensOfLine(content.text, hyphens)) };
    const sentence = kind === "tree" && !isBroken(content.tree) ? sentenceOf(content.tree) : undefined;
    if (sentence && !isFinished(sentence)) yield { entry, tree, sentence };
    if (kind === counted) tree++;
  }
}

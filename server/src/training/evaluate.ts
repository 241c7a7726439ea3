// Parses the sentences of gold trees with a model, and scores the parses.
import { type GoldTreeOptions, type GoldTreeResult, parseGoldSentences } from "../host/workers/jobs";
import type { Pool } from "../host/workers/pool";
import type { ModelFile } from "../models/modelFile";
import { bitsPerWord } from "../models/training";
import { type Conventions, DEFAULT_CONVENTIONS } from "../score/conventions";
import { percent, scoreSentence, type SentenceScore } from "../score/parseval";
import { type Evaluation, evaluationOf } from "../score/report";
import { isRefused } from "../treebank/refusal";
import type { Sentence } from "../treebank/sentence";
import { batchesOf } from "../treebank/sequences";

export interface EvaluateOptions extends GoldTreeOptions {
  conventions?: Conventions;
  /** Told how many sentences are done. It may throw to stop. */
  progress?: (done: number) => void;
}

const SENTENCES_IN_A_BATCH = 8;
const FAILURE: GoldTreeResult = { logProb: -Infinity };
const NO_TREE: Sentence = { tokens: [], brackets: [] };

export async function evaluateModel(
  pool: Pick<Pool, "stream">,
  model: { file: ModelFile; about: { labelled: boolean } },
  gold: Sentence[],
  { conventions = DEFAULT_CONVENTIONS, progress, ...jobOptions }: EvaluateOptions = {},
): Promise<{ evaluation: Evaluation; results: GoldTreeResult[]; scores: SentenceScore[] }> {
  const results: GoldTreeResult[] = [];
  const batches = batchesOf(gold, SENTENCES_IN_A_BATCH);
  const parsed = pool.stream(parseGoldSentences, batches, (items) => ({ model: model.file, items, ...jobOptions }));
  for await (const [, batch] of parsed) {
    for (const result of batch) results.push(isRefused(result) ? FAILURE : result);
    progress?.(results.length);
  }
  const rules = { ...conventions, labelled: conventions.labelled && model.about.labelled };
  const scores = gold.map((sentence, index) => scoreSentence(sentence, results[index].parse ?? NO_TREE, rules));
  const evaluation = evaluationOf(scores, rules);
  evaluation.crossEntropy = crossEntropyOf(gold, results);
  const seen = results.reduce((sum, { templates }) => sum + (templates?.seen ?? 0), 0);
  const unseen = results.reduce((sum, { templates }) => sum + (templates?.unseen ?? 0), 0);
  if (seen + unseen > 0) evaluation.unseenTemplates = percent(unseen, seen + unseen);
  return { evaluation, results, scores };
}

/** Over the sentences that have a parse. */
function crossEntropyOf(gold: Sentence[], results: GoldTreeResult[]): number | null {
  let words = 0;
  let totalLogProb = 0;
  for (const [index, { logProb }] of results.entries()) {
    if (logProb === -Infinity) continue;
    words += gold[index].tokens.length;
    totalLogProb += logProb;
  }
  return words > 0 ? bitsPerWord(totalLogProb, words) : null;
}

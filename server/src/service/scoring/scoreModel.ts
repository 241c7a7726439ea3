// Scores a model's parses against gold trees: their brackets, and the whole trees that it makes of them.
import { plural } from "../../host/files/places";
import { misfitOfSample, type StoredModel, TREES_SAMPLED } from "../../host/project/modelStore";
import type { Pool } from "../../host/workers/pool";
import { treeHash, unpackHashes } from "../../models/seenTrees";
import { type Evaluation, withWholeScores } from "../../score/report";
import type { TreePair } from "../../score/whole";
import { evaluateModel, type EvaluateOptions } from "../../training/evaluate";
import { evenSample } from "../../treebank/sequences";
import { readTree } from "../../treebank/syntax/reader";
import type { SentenceToScore } from "./scoreFiles";

export async function scoreModelOn(
  pool: Pick<Pool, "stream">,
  model: StoredModel,
  gold: SentenceToScore[],
  options: EvaluateOptions,
): Promise<Evaluation> {
  const sentences = gold.map(({ sentence }) => sentence);
  const { evaluation, results } = await evaluateModel(pool, model, sentences, { ...options, whole: { notation: {} } });
  function* pairs(): Generator<TreePair> {
    for (const [index, { tree, isHistorical }] of gold.entries()) {
      const { wholeTree } = results[index];
      yield { gold: tree, test: wholeTree && readTree(wholeTree.text, wholeTree.dialect), isHistorical };
    }
  }
  const trainedHashes = unpackHashes(model.about.trees);
  const trainedOn = sentences.filter((sentence) => trainedHashes.has(treeHash(sentence))).length;
  return withWholeScores({ ...evaluation, trainedOn }, pairs());
}

/** Why these scores are not to be taken as they stand. */
export function caveatsOf(model: StoredModel, gold: SentenceToScore[], { trainedOn }: Evaluation): string[] {
  const misfit = misfitOfSample(
    model,
    evenSample(gold, TREES_SAMPLED).map(({ sentence }) => sentence),
  );
  const seen =
    trainedOn && `Training read ${trainedOn} of these ${plural(gold.length, "tree")}, which makes the scores too good.`;
  return [misfit, seen].filter((caveat) => typeof caveat === "string");
}

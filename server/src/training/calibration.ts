// Measures how strongly a new model doubts trees that it has not seen. That sets the doubt above which a flag is a warning.
import { inLayersOf, UsageTally } from "../annotate/conventions";
import { DEFAULT_THRESHOLD, type Flag } from "../annotate/flags";
import { calibrationOf, LEAST_TO_CALIBRATE } from "../annotate/rarity";
import { flagTrees } from "../host/workers/jobs";
import type { Pool } from "../host/workers/pool";
import { hasPart, type ModelBytes, openModelFile, withAbout } from "../models/modelFile";
import type { JobInput, TrainingProgress } from "../models/training";
import { isRefused } from "../treebank/refusal";
import { isFinished, type Sentence } from "../treebank/sentence";
import { batchesOf, evenSample } from "../treebank/sequences";
import type { Corpus } from "./corpus";

/** At most this share of correct trees should get a warning. */
const WARNED_SHARE = 0.03;
const LEAST_THRESHOLD = 2;
/** Training trees join the held-out ones if fold parsers judge them. Otherwise a few stand in, where too few are held out. */
const MOST_CROSS_VALIDATED = 1000;
const MOST_STAND_INS = 150;
/** Longer sentences would take most of the time, and tell no more. */
const LONGEST_CALIBRATED = 60;
const TREES_IN_A_BATCH = 16;

export interface CalibrationData {
  heldOut: Sentence[];
  sentences: Sentence[];
  texts: Corpus["texts"];
}

/** The same model, with its threshold and what its doubts are worth. */
export async function calibrate(
  model: ModelBytes,
  { heldOut, sentences, texts }: CalibrationData,
  pool: Pool,
  report: (progress: TrainingProgress) => void,
): Promise<ModelBytes> {
  const gold = heldOut.filter(isUsable);
  const isCrossValidated = hasPart(model.about, "fold parser 0");
  const standInCount = gold.length < LEAST_TO_CALIBRATE ? MOST_STAND_INS : 0;
  const sample = evenSample(sentences.filter(isUsable), isCrossValidated ? MOST_CROSS_VALIDATED : standInCount);
  const trees = [...gold, ...sample].flatMap((sentence) => texts.get(sentence) ?? []);
  const { file } = openModelFile(model.bytes, "The new model");
  const usages = new Map(trees.map((tree) => [tree.file, new UsageTally()]));
  const checked: { flags: Flag[]; usage: UsageTally }[] = [];
  const inputOf = (batch: typeof trees): JobInput<typeof flagTrees> => ({
    model: file,
    items: batch.map(({ text }) => text),
  });
  for await (const [batch, verdicts] of pool.stream(flagTrees, batchesOf(trees, TREES_IN_A_BATCH), inputOf)) {
    for (const [index, verdict] of verdicts.entries()) {
      const usage = usages.get(batch[index].file) as UsageTally;
      if (!isRefused(verdict)) usage.count(verdict);
      checked.push({ flags: isRefused(verdict) ? [] : verdict.flags, usage });
    }
    report({ stage: "Checking held-out trees", iteration: checked.length, of: trees.length });
  }
  const doubts = checked.map(({ flags, usage }) => Math.max(0, ...inLayersOf(usage, flags).map(({ doubt }) => doubt)));
  const unseen = isCrossValidated ? doubts : doubts.slice(0, gold.length);
  const about = {
    ...model.about,
    threshold: calibratedThreshold(doubts, unseen.length),
    calibration: calibrationOf(unseen),
  };
  return { about, bytes: withAbout(file, about) };
}

/**
 * From the highest doubt in each tree, of which `heldOutCount` had not been seen. It allows for one standard error, so
 * that other trees of the corpus are unlikely to be warned more often than they should be.
 */
function calibratedThreshold(highestDoubts: number[], heldOutCount: number): number {
  const descending = highestDoubts.toSorted((a, b) => b - a);
  const expected = descending.length * WARNED_SHARE;
  const measured = descending[Math.max(0, Math.floor(expected - Math.sqrt(expected)))] ?? 0;
  return Math.max(heldOutCount < LEAST_TO_CALIBRATE ? DEFAULT_THRESHOLD : LEAST_THRESHOLD, measured + 1e-3);
}

export function isUsable(sentence: Sentence): boolean {
  return isFinished(sentence) && sentence.tokens.length <= LONGEST_CALIBRATED;
}

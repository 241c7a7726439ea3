// Learns, from a run's finished trees, the parts of a model that do not depend on its parser: how to make trees whole, and
// what the rest of a tree implies for each label. Each learner has a worker to itself.
import pLimit from "p-limit";
import { machineBytes } from "../host/heap";
import { type ModelFile, partOf } from "../models/modelFile";
import { CONTEXT_LEARNERS, type ContextParameters } from "../annotate/context/learn";
import { LAYER_LEARNERS, type WholeParameters } from "../annotate/whole/learn";
import { learnContext, learnLayer } from "../host/workers/jobs";
import type { TrainingRun } from "../models/training";
import { isFinished, totalWordsOf } from "../treebank/sentence";
import type { Corpus } from "./corpus";

/** More trees than this would cost more time and memory than they teach. */
const MOST_TREES = 40_000;
/** Each classifier is learned four times over, from three quarters of the corpus. One of more words is halved, for speed. */
const LARGE_CORPUS = 300_000;
/** Each learner holds the whole corpus with its examples. A laptop may have a core for every learner, but not the memory. */
const LEARNER_BYTES_FOR_A_WORD = 3000;
const SHARE_OF_MEMORY = 0.4;

export interface LearnedParts {
  wholeTrees: WholeParameters;
  context: ContextParameters;
}

export async function learnParts(
  { finishedTrees: allFiles, texts }: Corpus,
  { options, workers, report, sentences, heldOut }: TrainingRun,
  memoryBytes = machineBytes(),
): Promise<LearnedParts> {
  const { seed = 1, folds = true } = options;
  const treeCount = allFiles.flat().length;
  const step = Math.ceil(treeCount / MOST_TREES);
  const files = allFiles.map((trees) => trees.filter((_, index) => index % step === 0));
  const wordCount = Math.max(1, totalWordsOf(sentences.filter(isFinished))) / step;
  let foldModels = wordCount < LARGE_CORPUS ? 4 : 2;
  if (!folds) foldModels = 1;
  // Held-out trees must be new to every check. Folds see to that; without folds, they are left out.
  const leftOut = new Set(folds ? [] : heldOut.map((sentence) => texts.get(sentence)?.text));
  const ofChecks = files.map((trees) => trees.filter((tree) => !leftOut.has(tree)));
  const inTurn = pLimit(
    Math.max(1, Math.floor((SHARE_OF_MEMORY * memoryBytes) / (LEARNER_BYTES_FOR_A_WORD * wordCount))),
  );
  const ofWholeTrees = Object.keys(LAYER_LEARNERS).map((layer) =>
    inTurn(() => workers.run(learnLayer, { layer, files, seed })),
  );
  const ofContext = Object.keys(CONTEXT_LEARNERS).map((part) =>
    inTurn(() => workers.run(learnContext, { part, files: ofChecks, seed, foldModels })),
  );
  const all = [...ofWholeTrees, ...ofContext];
  let done = 0;
  const reportDone = (): void => report({ stage: "Learning whole trees", iteration: done, of: all.length });
  reportDone();
  await Promise.all(
    all.map(async (learning) => {
      await learning;
      done++;
      reportDone();
    }),
  );
  return {
    wholeTrees: Object.assign({}, ...(await Promise.all(ofWholeTrees))) as WholeParameters,
    context: Object.assign({}, ...(await Promise.all(ofContext))) as ContextParameters,
  };
}

/** From so many finished trees, a corpus teaches its own layers better than another corpus's model knows them. */
const ENOUGH_FOR_OWN_LAYERS = 200;

/**
 * The parts for a model that went on from `start`. A small corpus keeps the start's checks on labels, since its own counts
 * would argue from a handful of places. It keeps the start's function tags and empty elements if it has such things at
 * all, and a corpus without finished trees keeps everything.
 */
export function withPartsOfStart(parts: LearnedParts, start: ModelFile, finishedCount: number): LearnedParts {
  const earlier = partOf(start, "whole trees") as WholeParameters | undefined;
  if (!earlier || finishedCount >= ENOUGH_FOR_OWN_LAYERS) return parts;
  const earlierContext = partOf(start, "context") as ContextParameters | undefined;
  const context = earlierContext ? { ...earlierContext, isInherited: true } : parts.context;
  if (finishedCount === 0) return { wholeTrees: earlier, context };
  const { wholeTrees } = parts;
  const functions = wholeTrees.functions && (earlier.functions ?? wholeTrees.functions);
  const empties = wholeTrees.empties && (earlier.empties ?? wholeTrees.empties);
  return { wholeTrees: { ...wholeTrees, functions, empties }, context };
}

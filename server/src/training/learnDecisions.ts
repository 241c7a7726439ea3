// Learns a run's decisions from its finished trees. They do not depend on the parser, and each has a worker to itself.
import pLimit from "p-limit";
import { DECISIONS } from "../annotate/decisions/index";
import type { StoredDecision } from "../annotate/learning/decision";
import { withoutFolds } from "../annotate/learning/foldWeights";
import { machineBytes } from "../host/heap";
import { storedDecisionsOf } from "../host/project/storedDecisions";
import { learnDecision } from "../host/workers/jobs";
import { spacedWords } from "../models/contextual/spacing";
import { learnTraits, type TraitParameters } from "../models/contextual/traits";
import { type ModelFile, partOf } from "../models/modelFile";
import type { TrainingRun } from "../models/training";
import { isFinished, totalWordsOf } from "../treebank/sentence";
import { evenSample } from "../treebank/sequences";
import { isUsable } from "./calibration";
import type { Corpus } from "./corpus";

/** More trees than this would cost more time and memory than they teach. */
const MOST_TREES = 40_000;
/** Each classifier is learned four times over, from three quarters of the corpus. One of more words is halved, for speed. */
const LARGE_CORPUS = 300_000;
/** Each learner holds the whole corpus with its examples. A laptop may have a core for every learner, but not the memory. */
const LEARNER_BYTES_FOR_A_WORD = 3000;
const SHARE_OF_MEMORY = 0.4;

const SENTENCES_FOR_TRAITS = 400;

/** By name. One that had nothing to learn from is absent. */
export type LearnedDecisions = Map<string, StoredDecision>;

/** Decisions that are taken over from `start` fit only its traits, or only none. */
export async function traitsFor(
  { encoder, sentences, options, workers }: TrainingRun,
  finishedCount: number,
  start?: ModelFile,
): Promise<TraitParameters | undefined> {
  if (start && finishedCount < ENOUGH_FOR_OWN_LAYERS) return partOf(start, "traits") as TraitParameters | undefined;
  if (!encoder) return undefined;
  const sample = evenSample(sentences.filter(isUsable), SENTENCES_FOR_TRAITS).map(({ tokens }) => spacedWords(tokens));
  if (sample.length === 0) return undefined;
  return workers.run(learnTraits, { encoder, sentences: sample, seed: options.seed ?? 1 });
}

export async function learnDecisions(
  { finishedTrees: allFiles, texts }: Corpus,
  { options, workers, report, sentences, heldOut }: TrainingRun,
  traits?: TraitParameters,
  memoryBytes = machineBytes(),
): Promise<LearnedDecisions> {
  const { seed = 1, folds = true } = options;
  const treeCount = allFiles.flat().length;
  const step = Math.ceil(treeCount / MOST_TREES);
  const wordCount = Math.max(1, totalWordsOf(sentences.filter(isFinished))) / step;
  let foldModels = wordCount < LARGE_CORPUS ? 4 : 2;
  if (!folds) foldModels = 1;
  // Held-out trees must be new to every check. Folds see to that; without folds, they are left out.
  const leftOut = new Set(folds ? [] : heldOut.map((sentence) => texts.get(sentence)?.text));
  const files = allFiles.map((trees) => trees.filter((tree, index) => index % step === 0 && !leftOut.has(tree)));
  const inTurn = pLimit(
    Math.max(1, Math.floor((SHARE_OF_MEMORY * memoryBytes) / (LEARNER_BYTES_FOR_A_WORD * wordCount))),
  );
  let done = 0;
  const reportDone = (): void => report({ stage: "Learning whole trees", iteration: done, of: DECISIONS.length });
  reportDone();
  const all = await inTurn.map(DECISIONS, async ({ name, version }, index) => {
    const learned = await workers.run(learnDecision, { index, files, seed, foldModels, traits });
    done++;
    reportDone();
    return [name, { version, learned }] as const;
  });
  return new Map(all.filter(([, { learned }]) => learned !== undefined));
}

/** From so many finished trees, a corpus teaches its own layers better than another corpus's model knows them. */
const ENOUGH_FOR_OWN_LAYERS = 200;

/** The decisions of a model that went on from `start`. A small corpus's own counts would argue from a handful of places. */
export function withDecisionsOfStart(own: LearnedDecisions, start: ModelFile, finishedCount: number): LearnedDecisions {
  if (finishedCount >= ENOUGH_FOR_OWN_LAYERS) return own;
  const storedInStart = storedDecisionsOf(start);
  const decisions = new Map(own);
  for (const { name, isInherited } of DECISIONS) {
    const staysOwn = isInherited === "never" || (isInherited === "if shown" && !own.has(name));
    const inherited = staysOwn && finishedCount > 0 ? undefined : storedInStart(name);
    if (inherited) decisions.set(name, withoutFolds(inherited));
  }
  return decisions;
}

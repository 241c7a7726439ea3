// Trains the contextual kind, in up to three stages, of which held-out trees keep the best.
//
//   1. The grammar and the network learn from the finished trees alone.
//   2. A network learns afresh, with vectors for words, and from all the trees that agree with each unfinished one.
//   3. That model parses the unfinished sentences. The grammar takes its expected counts, which is a round of EM, and the
//      network goes on from its surer parses, which is self-training.
//
// Without unfinished sentences or vectors there is only the first. With them, it serves only to be compared.
import { joinedVectors, type WordVectors } from "../../neural/wordVectors";
import { isFinished, totalWordsOf } from "../../treebank/sentence";
import { derivableTrees } from "../extracted/counting";
import { trainSupertagger } from "../extracted/estimate";
import {
  completeAll,
  type Completion,
  type CompletionJob,
  completionsBy,
  finishedEvidenceOf,
  isAnnotated,
  sentencesToComplete,
  weighed,
} from "../extracted/unfinished";
import { betterOf, type Trained, type TrainingRun } from "../training";
import { ContextualModel, type ContextualParameters } from "./model";
import type { Sizes } from "./network";
import { learnTextVectors } from "./textVectors";
import { type Stage, trainStage } from "./trainStage";

type TrainedContextual = Trained<ContextualParameters>;

/** What a checkpoint holds: the stages that are done, and the state of the one under way. */
interface SavedStages {
  done: TrainedContextual[];
  current: unknown;
}

/** Text with fewer words than this gives vectors that are no better than none. */
const LEAST_WORDS_FOR_VECTORS = 20_000;
/** Unfinished sentences with less than this share of the words cannot move the model enough to be worth more stages. */
const LEAST_SHARE_FOR_STAGES = 0.1;
const MOST_SELF_TRAINED = 20_000;
/** Of the parses of sentences without brackets, this share, with the least entropy, teaches the network. */
const TRUSTED_SHARE = 0.8;

export async function trainContextual(run: TrainingRun): Promise<TrainedContextual> {
  const trained = await trainInStages(run);
  if (!run.encoder) return trained;
  const { grammar } = trained.parameters;
  const { supertagger: start } = (run.start ?? {}) as Partial<ContextualParameters>;
  const supertagger = await trainSupertagger(
    grammar,
    derivableTrees(run.sentences.filter(isFinished), grammar),
    run,
    start,
  );
  return { ...trained, parameters: { ...trained.parameters, supertagger } };
}

async function trainInStages(run: TrainingRun): Promise<TrainedContextual> {
  const start = run.start as ContextualParameters | undefined;
  const evidence = finishedEvidenceOf(run, start?.grammar);
  const { trees } = evidence;
  const unfinished = run.sentences.filter((sentence) => !isFinished(sentence));
  const hasMuchText = totalWordsOf(unfinished) > LEAST_SHARE_FOR_STAGES * totalWordsOf(trees);
  const nextStage = stagesOf(run);

  let best: TrainedContextual | undefined;
  if ((hasMuchText || run.vectors) && run.isWorse && trees.length > 0)
    best = await nextStage(() => ({ name: "Training the network on the finished trees", evidence, start }));
  let latest = await nextStage(async () => ({
    name: "Training the network",
    evidence,
    start,
    unfinished: unfinished.filter(isAnnotated),
    vectors: await vectorsFor(run, hasMuchText),
  }));
  best = best ? await betterOf(run, best, latest) : latest;
  if (!hasMuchText) return best;

  const teacher = best.parameters;
  latest = await nextStage(async () => {
    const sentences = sentencesToComplete(run.sentences, MOST_SELF_TRAINED);
    const completions = await completeAll(completeWithNetwork, teacher, sentences, run, (shareDone) =>
      run.report({
        stage: "Parsing the unfinished sentences",
        iteration: shareDone * sentences.length,
        of: sentences.length,
      }),
    );
    return {
      name: "Training the network on its own parses",
      evidence: { ...evidence, expectations: weighed(completions, trees.length) },
      start: teacher,
      parses: trusted(completions),
    };
  });
  return betterOf(run, best, latest, "not surely worse");
}

/** Trains one stage after another, or takes it from the checkpoint. A stage is only prepared if it is to be trained. */
function stagesOf(run: TrainingRun): (prepare: () => Stage | Promise<Stage>) => Promise<TrainedContextual> {
  const saved = run.resumed as SavedStages | undefined;
  const done: TrainedContextual[] = [];
  return async (prepare) => {
    const resumed = saved?.done.length === done.length ? saved.current : undefined;
    const checkpoint = (state: () => unknown): void => run.checkpoint((): SavedStages => ({ done, current: state() }));
    const trained = saved?.done[done.length] ?? (await trainStage(await prepare(), { ...run, resumed, checkpoint }));
    done.push(trained);
    return trained;
  };
}

async function vectorsFor(run: TrainingRun, hasMuchText: boolean): Promise<WordVectors | undefined> {
  const parts = run.vectors ? [run.vectors] : [];
  // An encoder has read far more text.
  if (hasMuchText && !run.encoder && totalWordsOf(run.sentences) >= LEAST_WORDS_FOR_VECTORS) {
    const sentences = run.sentences.map(({ tokens }) => tokens.map(({ word }) => word.toLowerCase()));
    parts.push(await run.workers.run(learnTextVectors, { sentences, seed: run.options.seed ?? 1 }));
  }
  return parts.length > 0 ? joinedVectors(parts) : undefined;
}

function trusted(completions: Completion[]): Completion[] {
  const unguided = completions.filter(({ annotatedShare }) => annotatedShare === 0);
  const surestFirst = unguided.toSorted((a, b) => a.entropy - b.entropy);
  const guided = completions.filter(({ annotatedShare }) => annotatedShare > 0);
  return [...guided, ...surestFirst.slice(0, Math.ceil(TRUSTED_SHARE * unguided.length))];
}

export const completeWithNetwork: CompletionJob<ContextualParameters> = {
  name: "completeWithNetwork",
  run: ({ parameters, sentences }) => completionsBy(new ContextualModel(parameters), sentences),
};

/** The network of a fold's parser takes under a third of the arithmetic, and gets this share of the epochs. */
const FOLD_SIZES: Sizes = { embedding: 64, hidden: 64, layers: 2, word: 64, span: 128, host: 32 };
const FOLD_EPOCH_SHARE = 0.5;
const FOLD_DROPOUT_RATE = 0.2;

export function foldParserCountFor(wordCount: number): number {
  return wordCount < 100_000 ? 3 : 2;
}

/** It learns from the finished trees alone. One that goes on from another model has that model's sizes. */
export function trainFoldParser(run: TrainingRun): Promise<TrainedContextual> {
  const start = run.start as ContextualParameters | undefined;
  const evidence = finishedEvidenceOf(run, start?.grammar);
  const smaller = { sizes: start?.sizes ?? FOLD_SIZES, dropoutRate: FOLD_DROPOUT_RATE };
  return trainStage({ name: "", evidence, start, epochShare: FOLD_EPOCH_SHARE, overrides: smaller }, run);
}

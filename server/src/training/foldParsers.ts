// Trains the parsers that check the training sentences, each from the finished trees outside the folds that it is to judge.
import { foldOf } from "../annotate/folds";
import { kindNamed } from "../models/index";
import { type ModelBytes, withPart } from "../models/modelFile";
import type { TrainingRun } from "../models/training";
import { isFinished, totalWordsOf } from "../treebank/sentence";

/** With fewer finished trees than this in what remains, a fold's parser would know too little to doubt anything. */
const LEAST_TREES = 12;
/** A parser that goes on from another model is as large as that, so there are few. For so few trees, that model itself judges. */
const FOLDS_FROM_A_START = 2;
const LEAST_TREES_TO_GO_ON = 60;

export async function withFoldParsers(model: ModelBytes, run: TrainingRun): Promise<ModelBytes> {
  const { foldParsers } = kindNamed(model.about.kind);
  if (!foldParsers) return model;
  const trees = run.sentences.filter(isFinished);
  if (run.start !== undefined && trees.length < LEAST_TREES_TO_GO_ON)
    return withPart(model, "fold parser 0", run.start);
  const count = run.start === undefined ? foldParsers.countFor(totalWordsOf(trees)) : FOLDS_FROM_A_START;
  const folds = trees.map(({ tokens }) => foldOf(tokens) % count);
  const shares = Array.from({ length: count }, (_, left) => trees.filter((_, index) => folds[index] !== left));
  if (shares.some(({ length }) => length < LEAST_TREES)) return model;
  // They train side by side, so that one's work on this thread leaves no worker idle.
  const progress = shares.map(() => 0);
  const trained = await Promise.all(
    shares.map((sentences, index) =>
      foldParsers.train({
        ...run,
        sentences,
        resumed: undefined,
        checkpoint: () => undefined,
        report({ iteration, of }) {
          progress[index] = Math.max(progress[index], iteration / of);
          const done = progress.reduce((sum, share) => sum + share, 0);
          run.report({ stage: "Training the parsers that check the corpus", iteration: done, of: count });
        },
      }),
    ),
  );
  return trained.reduce((sofar, { parameters }, index) => withPart(sofar, `fold parser ${index}`, parameters), model);
}

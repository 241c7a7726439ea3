// Trains the parsers that check the training sentences, each from the finished trees outside the folds that it is to judge.
import { foldOf } from "../annotate/folds";
import type { Pool } from "../host/workers/pool";
import { kindNamed } from "../models/index";
import { type ModelBytes, withParts } from "../models/modelFile";
import type { TrainingRun } from "../models/training";
import { isFinished, totalWordsOf } from "../treebank/sentence";

/** With fewer finished trees than this in what remains, a fold's parser would know too little to doubt anything. */
const LEAST_TREES = 12;
/** A parser that goes on from another model is as large as that, so there are few. For so few trees, that model itself judges. */
const FOLDS_FROM_A_START = 2;
const LEAST_TREES_TO_GO_ON = 60;

/** The fold parsers of one kind of model, which train in whatever time the pool has to spare until they are wanted. */
export class FoldTraining {
  private readonly parsers: Promise<unknown[]>;
  private state: "in spare time" | "wanted" | "called off" = "in spare time";

  constructor(kind: string, run: TrainingRun, pool: Pool) {
    const beforeStart = (): void => {
      if (this.state === "called off") throw new Error("The fold parsers were called off.");
    };
    this.parsers = trainFoldParsers(kind, {
      ...run,
      workers: { run: (job, input) => pool.runInSpareTime(job, input, beforeStart) },
      report: (progress) => this.state === "wanted" && run.report(progress),
    });
    // A failure is thrown if they come to be wanted.
    this.parsers.catch(() => undefined);
  }

  async addTo(model: ModelBytes): Promise<ModelBytes> {
    this.state = "wanted";
    const parsers = await this.parsers;
    return withParts(
      model,
      parsers.map((parser, index) => [`fold parser ${index}`, parser]),
    );
  }

  callOff(): void {
    this.state = "called off";
  }
}

/** Returns each one's parameters. */
async function trainFoldParsers(kind: string, run: TrainingRun): Promise<unknown[]> {
  const { foldParsers } = kindNamed(kind);
  if (!foldParsers) return [];
  const trees = run.sentences.filter(isFinished);
  if (run.start !== undefined && trees.length < LEAST_TREES_TO_GO_ON) return [run.start];
  const count = run.start === undefined ? foldParsers.countFor(totalWordsOf(trees)) : FOLDS_FROM_A_START;
  const folds = trees.map(({ tokens }) => foldOf(tokens) % count);
  const shares = Array.from({ length: count }, (_, left) => trees.filter((_, index) => folds[index] !== left));
  if (shares.some(({ length }) => length < LEAST_TREES)) return [];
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
  return trained.map(({ parameters }) => parameters);
}

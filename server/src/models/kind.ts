// What a kind of model is. Each kind is a folder whose `index.ts` exports one of these, and a line in `./index.ts`.
import type { Model } from "../grammar/model";
import type { Sentence } from "../treebank/sentence";
import type { Job, Trained, TrainingRun } from "./training";

/** Finished trees for a trained model to take in at once, as the annotator saves them. */
export interface Lesson {
  trees: Sentence[];
  /** Earlier versions of those trees, which the model was taught and should forget. */
  withdrawn: Sentence[];
  /** A sample of the trees of earlier lessons, to go over again so that the new ones do not drive them out. */
  earlier: Sentence[];
  seed: number;
}

/** `Parameters` is what the model file stores: plain JSON data, which may hold `Float32Array`s and integer arrays. */
export interface ModelKind<Parameters = unknown> {
  /** What `--kind`, `pltig.json` and the model file call it. */
  name: string;
  /** Runs on the main thread, and gives heavy work to `run.workers`. */
  train(run: TrainingRun): Promise<Trained<Parameters>>;
  /** Runs once in each worker that needs the model. */
  open(parameters: Parameters): Model;
  /** Every job that `train` gives to the workers, who find it by its name. */
  jobs?: Job<never, unknown>[];
  /**
   * Set for a kind that can go on from a trained model. Its `train` heeds `run.start`, and this gives the model after a
   * lesson. It runs in a worker, and should take well under a second for one tree.
   */
  teach?(parameters: Parameters, lesson: Lesson): Parameters;
  /** Set if `train` heeds `run.vectors` and `run.encoder`. */
  takesVectors?: boolean;
  /** Set if training should also learn, from the finished trees, to make its parses whole: see `annotate/decisions`. */
  completesTrees?: boolean;
  /**
   * Set for a kind that learns its training trees by heart: how it makes the parsers that check those trees, each from
   * all but some of them. They only weigh flags, so they may be smaller than the kind's own.
   */
  foldParsers?: { countFor(wordCount: number): number; train(run: TrainingRun): Promise<Trained<Parameters>> };
  /** Set if `train` often leaves workers idle. Its fold parsers then train meanwhile. */
  leavesSpareTime?: boolean;
  /** What `pltig export` prints. */
  exportGrammar?(parameters: Parameters): string;
  /** What to tell the user about a sentence that training could not derive. */
  whyUnderivable?: string;
}

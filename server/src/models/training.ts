// What every trainer is given and gives back, and the jobs by which it spreads its work over threads.
import type { Encoder } from "../neural/pretrained/vectorSource";
import type { WordVectors } from "../neural/wordVectors";
import type { HeadTable } from "../treebank/dialects/labels";
import type { Sentence } from "../treebank/sentence";

export interface TrainingOptions {
  /** The name of a kind of model, or "auto". */
  kind?: string;
  seed?: number;
  /** Exactly this many from one start: no early stop, restart or calibration. */
  iterations?: number;
  maxLength?: number;
  /** The adjunction sites of an induced grammar's trees, as in "L2R1". */
  shape?: string;
  anchors?: "tags" | "words";
  /** Hidden states for each anchor of an induced grammar, or the nonterminals of a PCFG. */
  states?: number;
  /** The n of an n-gram model. */
  order?: number;
  smoothing?: boolean;
  /** How many starts EM tries. */
  starts?: number;
  /** The text of a `.tag` grammar. */
  grammar?: string;
  heads?: HeadTable;
  /** False saves the time and space of the smaller models that check the training sentences as if they were new. */
  folds?: boolean;
  /** The path of a model to go on from, or "english" for the bundled one. False keeps the editor from trying that. */
  startFrom?: string | false;
  /** The path of a text file of word vectors. */
  vectors?: string;
  /** The name of a stored encoder, the path of a folder with one, or "none". */
  encoder?: string;
}

/** A pure function that a worker can run, found there by its name. */
export interface Job<Input, Output> {
  name: string;
  run(input: Input): Output;
}

/** What a job takes. */
export type JobInput<SomeJob> = SomeJob extends Job<infer Input, unknown> ? Input : never;

/** Whoever runs jobs. Work is always cut into the same pieces, so results do not depend on how many run at once. */
export interface Workers {
  run<Input, Output>(job: Job<Input, Output>, input: Input): Promise<Output>;
}

export interface TrainingProgress {
  stage: string;
  iteration: number;
  /** The most iterations that the stage can take. */
  of: number;
  /** Bits a word, on held-out sentences where there are any. */
  crossEntropy?: number;
}

/** What a trainer is given. */
export interface TrainingRun {
  sentences: Sentence[];
  heldOut: Sentence[];
  options: TrainingOptions;
  workers: Workers;
  report(progress: TrainingProgress): void;
  /** The parameters of a model of the same kind to go on from. */
  start?: unknown;
  /** Vectors for words that the user has supplied. */
  vectors?: WordVectors;
  /** The pretrained encoder to train over. It is that of `start`, if that has one. */
  encoder?: Encoder;
  /** Whether held-out trees speak against the later of two models of this kind. It is absent if there are none. */
  isWorse?(later: Trained<unknown>, earlier: Trained<unknown>, burden?: Burden): Promise<boolean>;
  /** The last state that an interrupted run of the same training gave to `checkpoint`. */
  resumed?: unknown;
  checkpoint(state: () => unknown): void;
}

/**
 * What a later model must show to be kept, from the most to the least. It matters where the held-out trees are too few to
 * tell two models apart. The least is for a step that nearly always helps, so that a loss on them is likelier to be chance.
 */
export type Burden = "better" | "no worse" | "not surely worse";

export interface Trained<Parameters> {
  parameters: Parameters;
  parameterCount: number;
  /** The cross-entropy after each iteration. */
  curve: number[];
  /** The sentences, by index, that the grammar cannot derive. */
  underivable: number[];
}

/** The later model, which has learned from more, unless held-out trees speak against it. */
export async function betterOf<Parameters>(
  run: TrainingRun,
  earlier: Trained<Parameters>,
  later: Trained<Parameters>,
  burden?: Burden,
): Promise<Trained<Parameters>> {
  return (await run.isWorse?.(later, earlier, burden)) ? earlier : later;
}

/** The cross-entropy of a corpus, H_e in Schabes (1992, section 4, equation 15). */
export function bitsPerWord(logProb: number, words: number): number {
  return -logProb / Math.LN2 / Math.max(1, words);
}

import type { Sentence } from "../treebank/sentence";

export const KINDS = ["auto", "induced", "extracted", "contextual", "written", "pcfg", "ngram"] as const;
export type Kind = Exclude<(typeof KINDS)[number], "auto">;

/** For each category, the steps that look for its head, such as `["right NN NNS", "left NP"]`. */
export type HeadTable = Record<string, string[]>;

export interface TrainingOptions {
  kind?: Kind | "auto";
  seed?: number;
  /** Exactly this many from one start: no early stop, restart or calibration. */
  iterations?: number;
  maxLength?: number;
  shape?: string;
  anchors?: "tags" | "words";
  states?: number;
  order?: number;
  smoothing?: boolean;
  /** How many starts EM tries. */
  starts?: number;
  /** The text of a `.tag` grammar. */
  grammar?: string;
  heads?: HeadTable;
}

/** A pure function that a worker can run, found there by its name. */
export interface Job<Input, Output> {
  name: string;
  run(input: Input): Output;
}

/** Whoever runs jobs. Work is always cut into the same pieces, so results do not depend on how many run at once. */
export interface Crew {
  run<Input, Output>(job: Job<Input, Output>, input: Input): Promise<Output>;
}

export const inlineCrew: Crew = { run: (job, input) => Promise.resolve(job.run(input)) };

export interface Progress {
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
  crew: Crew;
  report(progress: Progress): void;
  /** The last state that an interrupted run of the same training gave to `checkpoint`. */
  resumed?: unknown;
  checkpoint(state: () => unknown): void;
}

export interface Trained<Parameters> {
  parameters: Parameters;
  parameterCount: number;
  /** The cross-entropy after each iteration. */
  curve: number[];
  /** The sentences, by index, that the grammar cannot derive. */
  underivable: number[];
}

export function bitsPerWord(logProb: number, words: number): number {
  return -logProb / Math.LN2 / Math.max(1, words);
}

/** Cuts items into consecutive runs of about `size`. */
export function batchesOf<T>(items: T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

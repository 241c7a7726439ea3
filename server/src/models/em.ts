// The loop of expectation maximisation (Cheng et al. 2005, section 3), for the induced, written and PCFG kinds.
// It ends when held-out sentences, with their brackets, stop becoming likelier (compare Hwa 1998, 3.2). Cheng et al. make
// one start; we try several, and go on with the best.
import type { Shard } from "./encodedSentences";
import { bitsPerWord, type TrainingRun } from "./training";

/** What the E step finds besides its counts. */
export interface Likelihood {
  /** Of the sentences that have a parse, as are the `words`. */
  logProb: number;
  words: number;
  /** The other sentences, by index. */
  underivable: number[];
}

export interface Expectation<Counts> extends Likelihood {
  counts: Counts;
}

/** A model that expectation maximisation can train. */
export interface Estimator<Weights, Counts> {
  /** What progress reports call the training. */
  stage: string;
  starts: number;
  maxIterations: number;
  /** Every start goes on to the end, and not only the best. */
  finishesAll?: boolean;
  /** Start 0 is the preferred one; the others are random. */
  initialWeights(start: number): Weights;
  /** The E step, as the results of its jobs in their order. */
  expect(weights: Weights, part: "training" | "held out"): Promise<Expectation<Counts>[]>;
  maximise(countsByJob: Counts[], previous: Weights): Weights;
  /** Judges a start after its trial, the higher the better. By default the cross-entropy does. */
  heldOutScore?(weights: Weights): Promise<number>;
}

export interface EmResult<Weights> {
  best: Weights;
  /** What the other starts came to, if the estimator finishes them all. */
  runnersUp: Weights[];
  /** The cross-entropy after each iteration of the chosen start. */
  curve: number[];
  underivable: number[];
}

/** How far EM has got from one start. Checkpoints store these. */
interface Trajectory<Weights> {
  weights: Weights;
  /** The weights at the lowest point of the curve. */
  best: Weights;
  curve: number[];
  underivable: number[];
  /** The score by which starts are compared, once this one has had its trial. */
  merit?: number;
}

/** Every start gets this many iterations before the best is chosen to go on. */
const TRIAL_ITERATIONS = 10;
/** Training stops once `PATIENCE` iterations together gain less than `LEAST_GAIN` bits a word. */
const PATIENCE = 3;
const LEAST_GAIN = 0.006;

export async function runEm<Weights, Counts>(
  estimator: Estimator<Weights, Counts>,
  run: TrainingRun,
): Promise<EmResult<Weights>> {
  const { stage, finishesAll } = estimator;
  /** The user asked for so many iterations, from one start and with no early stop. */
  const isFixedLength = run.options.iterations !== undefined;
  const starts = isFixedLength ? 1 : (run.options.starts ?? estimator.starts);
  const maxIterations = run.options.iterations ?? estimator.maxIterations;
  const mostIterationsInAll = maxIterations + (starts - 1) * (finishesAll ? maxIterations : TRIAL_ITERATIONS);
  const hasHeldOut = run.heldOut.length > 0;
  const trajectories = (run.resumed as Trajectory<Weights>[] | undefined) ?? [];

  const iterate = async (trajectory: Trajectory<Weights>): Promise<void> => {
    const training = await estimator.expect(trajectory.weights, "training");
    const countsByJob = training.map(({ counts }) => counts);
    trajectory.weights = estimator.maximise(countsByJob, trajectory.weights);
    trajectory.underivable = training.flatMap(({ underivable }) => underivable).sort((a, b) => a - b);

    const measured = hasHeldOut ? await estimator.expect(trajectory.weights, "held out") : training;
    const { logProb, words } = totalLikelihood(measured);
    const crossEntropy = bitsPerWord(logProb, words);
    const isLowest = trajectory.curve.every((earlier) => crossEntropy <= earlier);
    if (isFixedLength || isLowest) trajectory.best = trajectory.weights;
    trajectory.curve.push(crossEntropy);

    const iteration = trajectories.reduce((sum, { curve }) => sum + curve.length, 0);
    run.report({ stage, iteration, of: mostIterationsInAll, crossEntropy });
    run.checkpoint(() => trajectories);
  };
  const finish = async (trajectory: Trajectory<Weights>): Promise<void> => {
    const { curve } = trajectory;
    while (curve.length < maxIterations && (isFixedLength || !hasConverged(curve))) await iterate(trajectory);
  };
  const giveTrial = async (trajectory: Trajectory<Weights>): Promise<void> => {
    const { curve } = trajectory;
    while (curve.length < TRIAL_ITERATIONS) await iterate(trajectory);
    if (finishesAll) await finish(trajectory);
    if (hasHeldOut) trajectory.merit ??= await estimator.heldOutScore?.(trajectory.weights);
    trajectory.merit ??= -curve[curve.length - 1];
  };

  for (let start = 0; start < starts; start++) {
    const isResumed = start < trajectories.length;
    if (!isResumed) {
      const weights = estimator.initialWeights(start);
      trajectories.push({ weights, best: weights, curve: [], underivable: [] });
    }
    if (starts > 1) await giveTrial(trajectories[start]);
  }
  const chosen = trajectories.reduce((best, rival) => ((rival.merit ?? 0) > (best.merit ?? 0) ? rival : best));
  await finish(chosen);
  const finishedRivals = finishesAll ? trajectories.filter((rival) => rival !== chosen) : [];
  const { best, curve, underivable } = chosen;
  return { best, runnersUp: finishedRivals.map((rival) => rival.best), curve, underivable };
}

function hasConverged(curve: number[]): boolean {
  if (curve.length <= TRIAL_ITERATIONS) return false;
  const earlierBest = Math.min(...curve.slice(0, -PATIENCE));
  const recentBest = Math.min(...curve.slice(-PATIENCE));
  return earlierBest - recentBest < LEAST_GAIN;
}

export function totalLikelihood(parts: Likelihood[]): Pick<Likelihood, "logProb" | "words"> {
  return {
    logProb: parts.reduce((sum, part) => sum + part.logProb, 0),
    words: parts.reduce((sum, part) => sum + part.words, 0),
  };
}

/** Gives `parse`, which returns a log probability, the corpus's sentences `first`, `first + stride` and so on. */
export function likelihoodOf<Input extends { tokens: unknown[] }>(
  sentences: Iterable<Input>,
  { first, stride }: Pick<Shard, "first" | "stride">,
  parse: (sentence: Input) => number,
): Likelihood {
  const likelihood: Likelihood = { logProb: 0, words: 0, underivable: [] };
  let index = first;
  for (const sentence of sentences) {
    const logProb = parse(sentence);
    if (logProb === -Infinity) {
      likelihood.underivable.push(index);
    } else {
      likelihood.logProb += logProb;
      likelihood.words += sentence.tokens.length;
    }
    index += stride;
  }
  return likelihood;
}

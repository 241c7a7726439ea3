import type { Shard } from "./anchors";
import { bitsPerWord, type TrainingRun } from "./training";

export interface Expectation<Counts> {
  counts: Counts;
  logProb: number;
  words: number;
  underivable: number[];
}

/** A model that expectation maximisation can train. */
export interface Estimator<Weights, Counts> {
  stage: string;
  starts: number;
  maxIterations: number;
  /** Every start goes on to the end, and not only the best. */
  finishesAll?: boolean;
  /** Start 0 is the preferred one; the others are random. */
  start(attempt: number): Weights;
  expect(weights: Weights, part: "training" | "held out"): Promise<Expectation<Counts>>;
  /** Judges a start after its trial, the higher the better. By default the cross-entropy does. */
  merit?(weights: Weights): Promise<number>;
  maximise(counts: Counts, weights: Weights): Weights;
}

export interface Climb<Weights> {
  weights: Weights;
  /** The weights at the lowest point of the curve. */
  best: Weights;
  curve: number[];
  underivable: number[];
  merit?: number;
}

/** Every start gets this many iterations before the best is chosen to go on. */
const TRIAL_ITERATIONS = 10;
/** Training stops once three iterations together gain less than this many bits a word. */
const LEAST_GAIN = 0.006;

/** Hwa's training loop: re-estimate until the cross-entropy of held-out sentences stops falling. */
export async function runEm<Weights, Counts>(
  estimator: Estimator<Weights, Counts>,
  run: TrainingRun,
): Promise<Climb<Weights> & { others: Weights[] }> {
  const exactly = run.options.iterations;
  const starts = exactly === undefined ? (run.options.starts ?? estimator.starts) : 1;
  const climbs = (run.resumed as Climb<Weights>[] | undefined) ?? [];
  const limit = exactly ?? estimator.maxIterations;

  const steps = limit + (starts - 1) * (estimator.finishesAll ? limit : TRIAL_ITERATIONS);

  const step = async (climb: Climb<Weights>): Promise<void> => {
    const training = await estimator.expect(climb.weights, "training");
    climb.weights = estimator.maximise(training.counts, climb.weights);
    climb.underivable = training.underivable;
    const { logProb, words } = run.heldOut.length > 0 ? await estimator.expect(climb.weights, "held out") : training;
    const crossEntropy = bitsPerWord(logProb, words);
    if (exactly !== undefined || climb.curve.every((earlier) => crossEntropy <= earlier)) climb.best = climb.weights;
    climb.curve.push(crossEntropy);
    const iteration = climbs.reduce((sum, each) => sum + each.curve.length, 0);
    run.report({ stage: estimator.stage, iteration, of: steps, crossEntropy });
    run.checkpoint(() => climbs);
  };
  const finish = async (climb: Climb<Weights>): Promise<void> => {
    while (climb.curve.length < limit && (exactly !== undefined || !hasConverged(climb.curve))) await step(climb);
  };

  for (let attempt = 0; attempt < starts; attempt++) {
    if (attempt === climbs.length) {
      const weights = estimator.start(attempt);
      climbs.push({ weights, best: weights, curve: [], underivable: [] });
    }
    if (starts === 1) break;
    const climb = climbs[attempt];
    while (climb.curve.length < TRIAL_ITERATIONS) await step(climb);
    if (estimator.finishesAll) await finish(climb);
    climb.merit ??=
      run.heldOut.length > 0 && estimator.merit
        ? await estimator.merit(climb.weights)
        : -climb.curve[climb.curve.length - 1];
  }
  const chosen = climbs.reduce((best, each) => ((each.merit ?? 0) > (best.merit ?? 0) ? each : best));
  await finish(chosen);
  const others = estimator.finishesAll ? climbs.filter((each) => each !== chosen).map(({ best }) => best) : [];
  return { ...chosen, others };
}

function hasConverged(curve: number[]): boolean {
  return curve.length > TRIAL_ITERATIONS && Math.min(...curve.slice(0, -3)) - Math.min(...curve.slice(-3)) < LEAST_GAIN;
}

/** The totals of the shards' results, counts aside. */
export function sumOfExpectations(parts: Expectation<unknown>[]): Omit<Expectation<unknown>, "counts"> {
  return {
    logProb: parts.reduce((sum, part) => sum + part.logProb, 0),
    words: parts.reduce((sum, part) => sum + part.words, 0),
    underivable: parts.flatMap((part) => part.underivable).sort((a, b) => a - b),
  };
}

/** Runs the inside pass on each sentence of a shard, and the outside pass on those that have a parse. */
export function expectShard(
  { numbers, offsets, first, stride }: Shard,
  inside: (offset: number) => number,
  outside: () => unknown,
): Omit<Expectation<unknown>, "counts"> {
  const totals = { logProb: 0, words: 0, underivable: [] as number[] };
  offsets.forEach((offset, index) => {
    const logProb = inside(offset);
    if (logProb === -Infinity) return void totals.underivable.push(first + index * stride);
    totals.logProb += logProb;
    totals.words += numbers[offset];
    outside();
  });
  return totals;
}

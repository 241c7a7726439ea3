// Estimates a written grammar's probabilities by EM, as in Schabes (1992, section 4). His N_w, summed over positions, is the
// posterior of the edges that carry a parameter, and his D_w is the total of those over a choice.
// We count only the derivations that honour a sentence's brackets, an extension that he mentions in section 5.
import { seeded } from "../../statistics/random";
import { Refusal } from "../../treebank/refusal";
import type { Sentence } from "../../treebank/sentence";
import { batchesOf } from "../../treebank/sequences";
import { type Estimator, type Expectation, likelihoodOf, runEm, totalLikelihood } from "../em";
import type { Job, Trained, TrainingRun } from "../training";
import { InfiniteAmbiguity } from "./chart";
import type { Choice } from "./compiled";
import { type FilledChart, WrittenModel, type WrittenParameters } from "./model";
import { withProbabilities } from "./printing";

/** Each E step is cut into at most this many jobs. */
const BATCH_COUNT = 8;
/** This much of the grammar as written stays, so that a tree that the corpus never uses can still be used. */
const KEPT_SHARE = 1e-4;
/** A random start draws values from this to one more, so that no option begins near zero. */
const LEAST_INITIAL_VALUE = 0.2;

/** The E step on a batch of sentences. `first` is the index in the corpus of the batch's first. */
export const expectWritten: Job<
  { text: string; probabilities: Float64Array; sentences: Sentence[]; first: number },
  Expectation<Float64Array>
> = {
  name: "expectWritten",
  run({ text, probabilities, sentences, first }) {
    const model = modelOf(text);
    const counts = new Float64Array(probabilities.length);
    const likelihood = likelihoodOf(sentences, { first, stride: 1 }, (sentence) => {
      const filled = fillUnlessTooLarge(model, sentence, probabilities);
      if (!filled) return -Infinity;
      filled.sums.posteriors.edges.forEach((posterior, edge) => {
        const parameter = filled.chart.parameterOf(edge);
        if (parameter !== undefined) counts[parameter] += posterior;
      });
      return filled.sums.total;
    });
    return { ...likelihood, counts };
  },
};

let lastModel: { text: string; model: WrittenModel } | undefined;

/** A worker compiles the grammar once, and keeps it from job to job. */
function modelOf(text: string): WrittenModel {
  if (lastModel?.text !== text) lastModel = { text, model: new WrittenModel({ text }) };
  return lastModel.model;
}

/** A sentence that is too long or too ambiguous is passed over. Infinite ambiguity is the grammar's fault, and ends the run. */
function fillUnlessTooLarge(
  model: WrittenModel,
  sentence: Sentence,
  probabilities: Float64Array,
): FilledChart | undefined {
  try {
    return model.fillFor(sentence, probabilities);
  } catch (error) {
    if (error instanceof Refusal && !(error instanceof InfiniteAmbiguity)) return undefined;
    throw error;
  }
}

/** Refines the probabilities that the grammar gives; the others start at random. */
export async function trainWritten(run: TrainingRun): Promise<Trained<WrittenParameters>> {
  const { grammar: text, seed = 1, smoothing = true } = run.options;
  if (text === undefined) throw new Refusal("The written kind needs a grammar. Name a .tag file with --grammar.");
  const { grammar } = new WrittenModel({ text });
  const { choices, probabilities: asWritten } = grammar;
  const unwritten = choices.filter(({ given }) => !given);
  const hasRandomStart = unwritten.some(({ options }) => options.length > 1);

  const estimator: Estimator<Float64Array, Float64Array> = {
    stage: "Estimating the grammar's probabilities",
    starts: hasRandomStart ? 3 : 1,
    maxIterations: 100,
    initialWeights(start) {
      const random = seeded(seed, start);
      const values = asWritten.map(() => LEAST_INITIAL_VALUE + random());
      return normalised(unwritten, values, asWritten);
    },
    async expect(probabilities, part) {
      const corpus = part === "training" ? run.sentences : run.heldOut;
      const batchSize = Math.ceil(corpus.length / BATCH_COUNT);
      const jobs = batchesOf(corpus, batchSize).map((sentences, batch) =>
        run.workers.run(expectWritten, { text, probabilities, sentences, first: batch * batchSize }),
      );
      const results = await Promise.all(jobs);
      if (part === "training" && totalLikelihood(results).words === 0) {
        const example = corpus[0].tokens.map(({ word }) => word).join(" ");
        throw new Refusal(`The grammar derives none of the sentences, such as "${example}".`);
      }
      return results;
    },
    maximise(countsByBatch, previous) {
      const totals = previous.map((_, parameter) => countsByBatch.reduce((sum, counts) => sum + counts[parameter], 0));
      return normalised(choices, totals, previous);
    },
  };
  const { best, curve, underivable } = await runEm(estimator, run);
  const estimated = smoothing
    ? best.map((value, parameter) => value + KEPT_SHARE * (asWritten[parameter] - value))
    : best;
  return {
    parameters: { text: withProbabilities(text, grammar, estimated) },
    parameterCount: best.length,
    curve,
    underivable,
  };
}

/** Scales the values of each of these choices to sum to one. Any other choice, or one that sums to zero, is as in `fallback`. */
function normalised(choices: Choice[], values: Float64Array, fallback: Float64Array): Float64Array {
  const probabilities = fallback.slice();
  for (const { first, options } of choices) {
    const end = first + options.length;
    const total = values.subarray(first, end).reduce((sum, value) => sum + value, 0);
    if (total > 0)
      for (let parameter = first; parameter < end; parameter++) probabilities[parameter] = values[parameter] / total;
  }
  return probabilities;
}

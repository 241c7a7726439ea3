// Induces a PLTIG by inside-outside EM (Hwa 1998, section 3.1; Cheng et al. 2005, section 3), on any mix of full, partial
// and no brackets. Hidden states and several starts are ours, and docs/models.md lists the smaller departures.
import { scratchArena, sharedCopy } from "../../neural/arena";
import { seeded } from "../../statistics/random";
import { Refusal } from "../../treebank/refusal";
import { rawSentence, totalWordsOf } from "../../treebank/sentence";
import { AnchorIndex, type AnchorTable, buildAnchorTable, wordProbabilities } from "../anchors";
import { type Estimator, type Expectation, runEm, totalLikelihood } from "../em";
import { shardsOf } from "../encodedSentences";
import type { Job, Trained, TrainingRun } from "../training";
import { expectShard, type ShardTask } from "../unlabelled";
import { interpolated, relativeFrequencies } from "./estimate";
import { KernelChart } from "./kernelChart";
import { shapeNamed } from "./shape";
import {
  adjunctionParameterCount,
  type InducedParameters,
  type InducedWeights,
  initialWeights,
  sumOfCounts,
} from "./weights";

const DEFAULT_SHAPE = "L2R1";
/** Time and memory grow with the square of anchors times states. */
const MAX_SYMBOLS = 1200;
/** Hidden states need data: by default a corpus gets one for every so many words, within the two limits. */
const WORDS_PER_STATE = 5000;
const MAX_DEFAULT_STATES = 4;
const MAX_DEFAULT_SYMBOLS = 400;

export const expectInduced: Job<
  ShardTask<InducedWeights> & { entryAnchors: Int32Array },
  Expectation<InducedWeights>
> = {
  name: "expectInduced",
  run: (task) => expectShard(new KernelChart(task.weights, task.entryAnchors, scratchArena()), task),
};

export async function trainInduced(run: TrainingRun): Promise<Trained<InducedParameters>> {
  const { shape = DEFAULT_SHAPE } = run.options;
  const table = buildAnchorTable(run.sentences, run.options.anchors);
  const anchorCount = table.anchors.length;
  const states = run.options.states ?? defaultStates(run, table);
  const parameterCount = adjunctionParameterCount(shapeNamed(shape), anchorCount * states);
  if (anchorCount * states > MAX_SYMBOLS)
    throw new Refusal(
      `${anchorCount} anchors with ${states} states each pass the limit of ${MAX_SYMBOLS} symbols. Use fewer states, or words as anchors.`,
    );
  const { best, runnersUp, curve, underivable } = await runEm(estimatorOf(run, table, shape, states), run);
  return { parameters: { table, weights: best, others: runnersUp }, parameterCount, curve, underivable };
}

function defaultStates({ sentences, options }: TrainingRun, { anchors, kind }: AnchorTable): number {
  if (kind === "words" || options.shape === "bigram") return 1;
  const wordCount = totalWordsOf(sentences);
  const allowedByData = Math.ceil(wordCount / WORDS_PER_STATE);
  const allowedByAlphabet = Math.floor(MAX_DEFAULT_SYMBOLS / anchors.length);
  return Math.max(1, Math.min(MAX_DEFAULT_STATES, allowedByData, allowedByAlphabet));
}

function estimatorOf(
  run: TrainingRun,
  table: AnchorTable,
  shape: string,
  states: number,
): Estimator<InducedWeights, InducedWeights> {
  const { seed = 1, smoothing = true } = run.options;
  const hasHiddenStates = states > 1;
  const index = new AnchorIndex(table);
  const heldOutWords = run.heldOut.map(({ tokens }) => rawSentence(tokens));
  const shards = {
    training: shardsOf(index, run.sentences),
    "held out": shardsOf(index, run.heldOut),
    "held out, unbracketed": shardsOf(index, heldOutWords),
  };
  const entryAnchors = sharedCopy(Int32Array, table.entryAnchors);

  const expect = (current: InducedWeights, part: keyof typeof shards): Promise<Expectation<InducedWeights>[]> => {
    const weights = {
      ...current,
      adjoin: sharedCopy(Float32Array, current.adjoin),
      emit: sharedCopy(Float32Array, current.emit),
    };
    const wantsCounts = part === "training";
    return Promise.all(
      shards[part].map((shard) => run.workers.run(expectInduced, { weights, entryAnchors, shard, wantsCounts })),
    );
  };

  return {
    stage: "Inducing a grammar",
    starts: hasHiddenStates ? 3 : 4,
    finishesAll: hasHiddenStates,
    maxIterations: 60,
    initialWeights(start) {
      const random = start > 0 || hasHiddenStates ? seeded(seed, start) : undefined;
      const words = wordProbabilities(table);
      return initialWeights({ shape, anchorCount: table.anchors.length, states, words, random });
    },
    expect,
    maximise(countsByShard, previous) {
      // Smoothing predicts the even shards and the odd ones from each other.
      const halves = [0, 1].map((parity) => sumOfCounts(countsByShard.filter((_, shard) => shard % 2 === parity)));
      return smoothing ? interpolated(halves, table) : relativeFrequencies(sumOfCounts(halves), previous, table);
    },
    // Starts differ far more in how well they bracket than in entropy, so they are judged by log P(brackets | words).
    async heldOutScore(weights) {
      const bracketed = totalLikelihood(await expect(weights, "held out"));
      const unbracketed = totalLikelihood(await expect(weights, "held out, unbracketed"));
      return bracketed.logProb / bracketed.words - unbracketed.logProb / unbracketed.words;
    },
  };
}

// What the models over anchors have in common: they give binary brackets without labels, and take tags as they are given.
import { MAX_WORDS, refuseIfTooLong } from "../grammar/model";
import type { Sentence } from "../treebank/sentence";
import type { Span } from "../treebank/tree";
import { AnchorIndex, type AnchorTable } from "./anchors";
import { type Expectation, likelihoodOf } from "./em";
import { type EncodedSentence, encodeSentence, sentencesOfShard, type Shard } from "./encodedSentences";

export abstract class UnlabelledModel {
  readonly labelled = false;
  readonly doubtsTags = false;
  readonly maxWords = MAX_WORDS;
  readonly categories = [];
  readonly tags: string[];
  protected readonly index: AnchorIndex;

  constructor(table: AnchorTable) {
    this.tags = table.kind === "tags" ? table.anchors : [];
    this.index = new AnchorIndex(table);
  }

  protected encode(sentence: Sentence): EncodedSentence {
    refuseIfTooLong(this, sentence);
    return encodeSentence(this.index, sentence);
  }

  abstract score(tree: Sentence): number;

  /**
   * log Z less the expected log probability of a derivation, which is each count times its parameter's logarithm.
   * `score` must fill the chart, and `tables` are all but that of the words.
   */
  protected entropy<Table extends string>(
    sentence: Sentence,
    chart: CountingChart<Record<NoInfer<Table>, Float32Array>>,
    tables: Table[],
  ): number {
    // Earlier sentences have left their counts in the chart.
    chart.takeCounts();
    const logProb = this.score(sentence);
    let entropy = logProb - chart.outside();
    const counts = chart.takeCounts();
    for (const table of tables) {
      counts[table].forEach((count, index) => {
        if (count > 0) entropy -= count * Math.log(chart.weights[table][index]);
      });
    }
    return Math.max(0, entropy / Math.LN2);
  }
}

/** An inside-outside chart. It holds one sentence at a time, and adds up counts over all, in the form of its weights. */
export interface CountingChart<Weights> {
  readonly weights: Weights;
  /** The sentence's log probability. */
  inside(sentence: EncodedSentence, forbidden?: Span[]): number;
  /** After an `inside` that found a parse: adds to the counts. Returns the expected log probability of the words. */
  outside(): number;
  /** After `outside`: the posterior of each span, by `SpanIndex`. */
  posteriors(): Float32Array;
  /** The expected counts since they were last taken. */
  takeCounts(): Weights;
}

export interface ShardTask<Weights> {
  weights: Weights;
  shard: Shard;
  /** Without this the outside pass does not run. */
  wantsCounts: boolean;
}

/** The E step on one shard. */
export function expectShard<Weights>(chart: CountingChart<Weights>, task: ShardTask<Weights>): Expectation<Weights> {
  const likelihood = likelihoodOf(sentencesOfShard(task.shard), task.shard, (sentence) => {
    const logProb = chart.inside(sentence);
    if (task.wantsCounts && logProb !== -Infinity) chart.outside();
    return logProb;
  });
  return { ...likelihood, counts: chart.takeCounts() };
}

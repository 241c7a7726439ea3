// Learns a vector for each word from text, with no annotation. A word is described by its neighbours at each of four
// positions, weighted by positive pointwise mutual information, and that sparse matrix is reduced to its leading singular
// vectors (Levy, Goldberg and Dagan 2015). Near, ordered neighbours make words alike by their syntax and not their topic.
import { suffixOf } from "../../grammar/wordForm";
import { leadingSingularVectors, type SparseRow } from "../../neural/singularVectors";
import { withUnitLength, type WordVectors } from "../../neural/wordVectors";
import { seeded } from "../../statistics/random";
import { byFrequency, Numbering, tally } from "../../treebank/counting";
import type { Job } from "../training";

const WIDTH = 64;
const OFFSETS = [-2, -1, 1, 2];
/** A neighbour that is two words away counts this much. */
const FAR_WEIGHT = 0.5;
const LEAST_WORD_COUNT = 2;
const MOST_WORDS = 50_000;
/** Neighbours other than this many commonest words are known by their last two letters. */
const COMMON_NEIGHBOURS = 1000;
/** The counts of contexts are raised to this power, against the high information of rare ones. */
const CONTEXT_SMOOTHING = 0.75;
const SENTENCE_EDGE = " ";

/** `sentences` are words in lower case. */
export const learnTextVectors: Job<{ sentences: string[][]; seed: number }, WordVectors> = {
  name: "learnTextVectors",
  run({ sentences, seed }) {
    const words = byFrequency(tally(sentences.flat()), LEAST_WORD_COUNT).slice(0, MOST_WORDS);
    const { counts, contextCount } = countContexts(sentences, new Numbering(words));
    const rows = mutualInformation(counts, contextCount);
    return { words, width: WIDTH, values: leadingSingularVectors(rows, contextCount, WIDTH, seeded(seed)) };
  },
};

/** For each word, how often it has each context. A context is a neighbour at an offset. */
function countContexts(
  sentences: string[][],
  words: Numbering,
): { counts: Map<number, number>[]; contextCount: number } {
  const neighbours = new Numbering([SENTENCE_EDGE]);
  const counts = words.names.map(() => new Map<number, number>());
  for (const sentence of sentences) {
    const numbers = sentence.map((word) => words.find(word) ?? Infinity);
    const asNeighbours = sentence.map((word, position) =>
      neighbours.add(numbers[position] < COMMON_NEIGHBOURS ? word : ` ${suffixOf(word, 2)}`),
    );
    numbers.forEach((word, position) => {
      if (word === Infinity) return;
      const contexts = OFFSETS.map((offset, index) => OFFSETS.length * (asNeighbours[position + offset] ?? 0) + index);
      tally(contexts, counts[word]);
    });
  }
  return { counts, contextCount: OFFSETS.length * neighbours.names.length };
}

/** Each row has unit length, so that rare words shape the reduction as much as common ones. */
function mutualInformation(counts: Map<number, number>[], contextCount: number): SparseRow[] {
  const contextTotals = new Float64Array(contextCount);
  for (const row of counts) for (const [context, count] of row) contextTotals[context] += count;
  const smoothed = contextTotals.map((total) => total ** CONTEXT_SMOOTHING);
  const smoothedTotal = smoothed.reduce((sum, value) => sum + value, 0);
  return counts.map((row) => {
    const wordTotal = [...row.values()].reduce((sum, count) => sum + count, 0);
    const values = Float32Array.from(row, ([context, count]) => {
      const information = Math.max(0, Math.log((count / wordTotal) * (smoothedTotal / smoothed[context])));
      const isFar = Math.abs(OFFSETS[context % OFFSETS.length]) > 1;
      return information * (isFar ? FAR_WEIGHT : 1);
    });
    return { columns: Int32Array.from(row.keys()), values: withUnitLength(values) };
  });
}

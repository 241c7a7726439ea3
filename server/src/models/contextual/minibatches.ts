// What the network sees in one epoch: the examples cut into minibatches, with some of their words hidden.
import { type Random, shuffled } from "../../statistics/random";
import { batchesOf } from "../../treebank/sequences";
import { type Example, lengthOf } from "./examples";
import { FEATURES_PER_WORD, FIRST_AFFIX, NO_FEATURE, UNKNOWN_WORD } from "./vocabulary";

/** The examples that one worker takes at once, the longest first. */
export type Shard = Example[];

/** A batch has this many shards, whose gradients are added in order, whatever the number of threads. */
export const SHARDS_PER_BATCH = 4;
/** Longer sentences do not train the network, which bounds the memory of a shard. */
export const LONGEST_EXAMPLE = 150;

/** Lengths are stretched by up to this share before sorting, so that shards differ between epochs. */
const LENGTH_JITTER = 0.2;
/** The matrix kernel works on this many rows at a time, so a shard takes sentences in such groups where it can. */
const KERNEL_ROWS = 4;
/** Every sentence has a row for its start mark and one for its end mark. */
const MARK_ROWS = 2;

/** A word that training has n times is hidden with the probability LEAST_WORD_DROPOUT + RARE_WORD_DROPOUT / (1 + n). */
const LEAST_WORD_DROPOUT = 0.12;
const RARE_WORD_DROPOUT = 0.8;
/** A word that an earlier training learned is taken to have occurred this often there. */
const KNOWN_WORD_COUNT = 3;
/** The probability that each affix of a hidden word is hidden too. */
const AFFIX_DROPOUT = 0.3;
/** The probability that its fixed vector is, which is how the network learns to do without one. */
const VECTOR_DROPOUT = 0.25;

/** A shard has about `shardSize` rows, from sentences of like length. A batch is of shards drawn at random. */
export function minibatchesOf(examples: Example[], shardSize: number, random: Random): Shard[][] {
  const jittered = examples.map((example) => ({ example, length: lengthOf(example) * (1 + LENGTH_JITTER * random()) }));
  jittered.sort((a, b) => a.length - b.length);
  const shards: Shard[] = [];
  let rowsLeft = 0;
  for (const { example } of jittered) {
    const rows = lengthOf(example) + MARK_ROWS;
    const shard = shards.at(-1);
    if (!shard || isFull(shard, rowsLeft, rows)) {
      shards.push([example]);
      rowsLeft = shardSize;
    } else shard.push(example);
    rowsLeft -= rows;
  }
  return batchesOf(shuffled(shards.map(longestFirst), random), SHARDS_PER_BATCH);
}

export function longestFirst(examples: Example[]): Shard {
  return examples.toSorted((a, b) => lengthOf(b) - lengthOf(a));
}

/** A shard starts a group of sentences if about half of it would fit, and may then run over its size to finish it. */
function isFull(shard: Shard, rowsLeft: number, nextRows: number): boolean {
  if (shard.length % KERNEL_ROWS === 0) return rowsLeft < (KERNEL_ROWS / 2) * nextRows;
  return rowsLeft - nextRows < -LONGEST_EXAMPLE;
}

/** By feature number, how often each word occurs, however often its example is repeated. The first `knownCount` were learned earlier. */
export function countWordFeatures(examples: Example[], featureCount: number, knownCount = 0): Float32Array {
  const counts = new Float32Array(featureCount).fill(KNOWN_WORD_COUNT, UNKNOWN_WORD + 1, knownCount);
  for (const { features } of new Set(examples))
    for (let at = 0; at < features.length; at += FEATURES_PER_WORD) counts[features[at]]++;
  counts[UNKNOWN_WORD] = 0;
  return counts;
}

/** The rarer a word, the more often it is hidden, so that the network learns to do with forms and context. */
export function withWordDropout(example: Example, wordCounts: Float32Array, random: Random): Example {
  const features = example.features.slice();
  const vectorRows = example.vectorRows?.slice();
  for (let position = 1; position <= lengthOf(example); position++) {
    const at = position * FEATURES_PER_WORD;
    if (random() > LEAST_WORD_DROPOUT + RARE_WORD_DROPOUT / (1 + wordCounts[features[at]])) continue;
    features[at] = UNKNOWN_WORD;
    if (vectorRows && random() < VECTOR_DROPOUT) vectorRows[position - 1] = NO_FEATURE;
    for (let affix = FIRST_AFFIX; affix < FEATURES_PER_WORD; affix++)
      if (random() < AFFIX_DROPOUT) features[at + affix] = NO_FEATURE;
  }
  return { ...example, features, vectorRows };
}

// A lesson for a trained contextual model. The grammar counts the new trees, and the network takes small steps on each of
// them, beside a few earlier trees, until it has learned it.
import { scratchArena } from "../../neural/arena";
import { seeded, shuffled } from "../../statistics/random";
import type { Sentence } from "../../treebank/sentence";
import { batchesOf } from "../../treebank/sequences";
import { derivableTrees, estimateGrammar } from "../extracted/counting";
import type { Lesson } from "../kind";
import { exampleOf } from "./examples";
import { lessonRatesOf } from "./lessonRates";
import { countWordFeatures, LONGEST_EXAMPLE, longestFirst, withWordDropout } from "./minibatches";
import type { ContextualParameters } from "./model";
import { packWeights } from "./network";
import { NetworkTrainer } from "./networkTrainer";
import { spacedWords } from "./spacing";
import { Vocabulary, vocabularyNamesOf } from "./vocabulary";

const TREES_IN_A_SHARD = 4;
const DROPOUT_RATE = 0.25;
const LEAST_STEPS = 3;
const MOST_STEPS = 10;
/** In nats: a tree with less loss than this has no part that the network gets wrong. */
const LEARNED_LOSS = 0.7;

export function teachContextual(start: ContextualParameters, lesson: Lesson): ContextualParameters {
  const { trees, withdrawn, seed } = lesson;
  const { rules } = start.grammar;
  const { grammar } = estimateGrammar({ rules, trees, withdrawn, start: start.grammar, leastWordCount: 1 });
  const names = vocabularyNamesOf(trees, [], start.names, "lesson");
  const vocabulary = new Vocabulary(names, grammar);
  const isShortEnough = ({ tokens }: Sentence): boolean => tokens.length <= LONGEST_EXAMPLE;
  const derivable = derivableTrees([...trees, ...lesson.earlier].filter(isShortEnough), grammar);
  const { sizes, pretrained } = start;
  const examples = derivable.map(({ tree, derivation }) => ({
    ...exampleOf(vocabulary, tree, derivation),
    words: pretrained && spacedWords(tree.tokens),
  }));
  const newCount = trees.filter(isShortEnough).length;
  const earlier = examples.slice(newCount);

  const random = seeded(seed);
  const settings = {
    sizes,
    pretrained,
    start,
    dropoutRate: DROPOUT_RATE,
    shardSize: TREES_IN_A_SHARD * LONGEST_EXAMPLE,
  };
  const trainer = new NetworkTrainer(vocabulary, settings, random, scratchArena());
  const wordCounts = countWordFeatures(examples, names.features.length, names.features.length);
  const { rate, embeddingRateFactorOf } = lessonRatesOf(start.grammar);
  for (const batch of batchesOf(examples.slice(0, newCount), TREES_IN_A_SHARD)) {
    const shard = longestFirst(batch);
    for (let step = 0; step < MOST_STEPS; step++) {
      const replayed = shuffled(earlier, random).slice(0, TREES_IN_A_SHARD);
      const replay = longestFirst(replayed.map((example) => withWordDropout(example, wordCounts, random)));
      trainer.learnHere(replay.length > 0 ? [shard, replay] : [shard], rate, embeddingRateFactorOf, random);
      if (step + 1 >= LEAST_STEPS && trainer.lossOf(shard) < LEARNED_LOSS * shard.length) break;
    }
  }
  return { grammar, names, sizes, pretrained, weights: packWeights(trainer.arena, trainer.network, "fine") };
}

import { takeInventory } from "../extracted/counting";
import { extractAndComplete } from "../extracted/train";
import type { Trained, TrainingRun } from "../training";
import { descend, LONGEST_EXAMPLE, type Schedule } from "./descent";
import type { ContextualParameters } from "./model";
import { DEFAULT_SIZES } from "./network";
import { nameVocabulary, Vocabulary } from "./vocabulary";

/** Small corpora get more passes in smaller batches, and more dropout. */
function scheduleFor(words: number): Schedule {
  const epochs = Math.round(Math.max(8, Math.min(80, 7500 / Math.sqrt(words))));
  return {
    sizes: DEFAULT_SIZES,
    epochs,
    dropout: words > 200_000 ? 0.25 : 0.35,
    shardSize: words > 200_000 ? 200 : 100,
  };
}

/**
 * Extracts the grammar, which also completes the unfinished trees, then trains the network on the finished trees and on
 * the best completion of each other one.
 */
export async function trainContextual(
  run: TrainingRun,
  schedule: Partial<Schedule> = {},
): Promise<Trained<ContextualParameters>> {
  const { grammar, trees } = await extractAndComplete(
    { ...run, options: { ...run.options, iterations: undefined }, resumed: undefined, checkpoint: () => undefined },
    "the grammar alone",
  );
  const { supertags } = takeInventory(trees, grammar.rules);
  const names = nameVocabulary(trees.filter(({ weight }) => weight === 1).map(({ sentence }) => sentence));
  const vocabulary = new Vocabulary(names, grammar);
  const examples = trees.flatMap(({ sentence, weight, isSecond }, at) =>
    isSecond || sentence.tokens.length > LONGEST_EXAMPLE ? [] : [vocabulary.exampleOf(sentence, supertags[at], weight)],
  );
  const own = { ...scheduleFor(examples.reduce((sum, { words }) => sum + words.length / 2, 0)), ...schedule };
  const { weights, curve } = await descend(
    vocabulary,
    examples,
    { ...own, epochs: run.options.iterations ?? own.epochs },
    run,
  );
  const parameterCount = weights.steps.length + grammar.counts.counts.filter((count) => count > 0).length;
  return { parameters: { grammar, names, sizes: own.sizes, weights }, parameterCount, curve, underivable: [] };
}

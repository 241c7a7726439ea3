// Gives the corpus's reasons for an answer in a linguist's words: “mér” is dative in 212 of 214 places.
import type { Classifier } from "./classifier";
import { placesOf } from "./corpusCounts";
import type { Site } from "./question";

/** One side of a flag: which answers count for it. */
export type AnswerTest = (answer: string) => boolean;

export interface Sides {
  given: AnswerTest;
  proposed: AnswerTest;
  /** What is said of the proposed side, as in "is dative". */
  predicate: string;
}

const MOST_REASONS = 2;
const LEAST_USES = 2;
/** A reason must favour the proposed side this many times over. */
const LEAST_RATIO = 2;

/** The counts are those of all the training trees, so that a search finds what the reason says. */
export function reasonsFor<SomeSite extends Site>(
  classifier: Classifier<SomeSite>,
  site: SomeSite,
  { given, proposed, predicate }: Sides,
): string {
  const reasons = classifier.question.clues.flatMap((clue, index) => {
    const { count, total } = classifier.usesAt(site, index, proposed);
    const against = classifier.usesAt(site, index, given).count;
    const subject = count >= Math.max(LEAST_USES, LEAST_RATIO * against) ? clue.describe(site) : undefined;
    if (subject === undefined) return [];
    // Both a lopsided count and a large share of the setting make a reason telling.
    const strength = Math.log(count / (against + 1)) + 2 * Math.log(count / total);
    return [{ index, count, strength, text: `${subject} ${predicate} in ${placesOf(count, total)}` }];
  });
  const strongest = reasons
    .sort((a, b) => b.strength - a.strength)
    // A narrower setting with the same count only says the same again.
    .filter(({ count }, rank) => !reasons.slice(0, rank).some((stronger) => stronger.count === count))
    .slice(0, MOST_REASONS)
    .sort((a, b) => a.index - b.index);
  return strongest.length === 0
    ? "the rest of the tree points to it"
    : strongest.map(({ text }) => text).join(", and ");
}

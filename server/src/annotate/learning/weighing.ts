// Puts all the evidence on one scale: what the rest of the annotator's tree implies, how the parser reads the words, and
// how likely such a slip is in the first place. The weights are round numbers, the same for every corpus.
import type { Rebracketing } from "../../treebank/edit/rebracket";
import { withChange } from "../conflicts";
import type { Classifier, Opinion } from "./classifier";
import { countIn, type Tally } from "./corpusCounts";
import type { CheckedTree } from "./decision";
import type { Site } from "./question";
import type { AnswerTest } from "./reasons";

/** A weaker suspicion from the rest of the tree is no flag. */
export const LEAST_DOUBT = 1;

/** The probabilities that the rest of the tree gives the annotator's answer and its one rival. */
export interface Contest {
  given: number;
  rival: number;
}

const CONTEXT_WEIGHT = 0.7;
/** The classifiers are not to be believed beyond these. */
const LEAST_PROBABILITY = 1e-5;
const MOST_LOG_RATIO = 9;
/** Rare is not wrong. This many times the log of the rival's probability favours places with one clear alternative. */
const CLARITY_WEIGHT = 3;

export function doubtOfContest({ given, rival }: Contest): number {
  const ofRival = Math.log(Math.max(rival, LEAST_PROBABILITY));
  const ratio = ofRival - Math.log(Math.max(given, LEAST_PROBABILITY));
  return CONTEXT_WEIGHT * (Math.min(MOST_LOG_RATIO, ratio) + CLARITY_WEIGHT * ofRival);
}

/** Of the options that pass the test. */
export function probabilityIn({ options, probabilities }: Opinion, passes: AnswerTest): number {
  return probabilities.reduce((sum, probability, index) => (passes(options[index]) ? sum + probability : sum), 0);
}

/** The likeliest option that passes the test and is not the annotator's. There is none if theirs is likelier than not. */
export function rivalIn({ options, probabilities, site }: Opinion, passes: AnswerTest): string | undefined {
  if (probabilities[options.indexOf(site.answer)] > 0.5) return undefined;
  let best = -1;
  for (let index = 0; index < options.length; index++) {
    const isBetter = probabilities[index] > (probabilities[best] ?? 0);
    if (isBetter && options[index] !== site.answer && passes(options[index])) best = index;
  }
  return options[best];
}

/** The contest between the commonest answer in a tally and the annotator's, which is given some `unseenUses` more. */
export function contestIn(tally: Tally, isGiven: (answer: number) => boolean, unseenUses: number): Contest {
  const total = tally.total + unseenUses;
  const given = countIn(tally, tally.answers.find(isGiven) ?? -1);
  return { given: (given + unseenUses) / total, rival: tally.counts[0] / total };
}

/** An annotator seldom gives a rare label by mistake. Beyond the largest share, one label is as handy as another. */
const FREQUENCY_WEIGHT = 0.55;
const LEAST_SHARE = 1e-5;
const USUAL_SHARE = 1e-4;
const LARGEST_SHARE = 0.05;
/** Where the classifier often takes one label for another, the distinction is hard and the fault likely its own. */
const CONFUSION_WEIGHT = 0.7;
const CONFUSIONS_SCALE = 6;

/** How much likelier or less likely than usual it is that the annotator's answer is a slip for the rival. */
export function slipPriorOf<SomeSite extends Site>(
  classifier: Classifier<SomeSite>,
  given: string,
  rival: string,
  isGiven: AnswerTest,
): number {
  const share = Math.min(LARGEST_SHARE, classifier.shareOf(isGiven)) + LEAST_SHARE;
  const confusion = CONFUSIONS_SCALE * classifier.confusionOf(given, rival);
  return FREQUENCY_WEIGHT * Math.log(share / USUAL_SHARE) - CONFUSION_WEIGHT * Math.log1p(confusion);
}

/** What else is known of a kind of flag: cases are often mistaken, and the finer function tags are often a matter of taste. */
export const KIND_PRIORS = { case: 1.2, label: -1, function: -1, "missing-empty": 1.5, "extra-bracket": -2 };

/** The parser has not seen the rest of the tree, so on one label its opinion is worth far less. */
const PARSER_WEIGHT = 0.15;
const MOST_GAIN = 10;

/** What it adds to a doubt about one label that the parser finds the tree better, or worse, with the change made. */
export function parserSupportOf({ model, sentence, score }: CheckedTree, change: Rebracketing): number {
  // Where the parser can derive neither tree, the difference is no number.
  const gain = (model.scoreWeight ?? 1) * (score(withChange(sentence, change)) - score(sentence)) || 0;
  return PARSER_WEIGHT * clipped(gain, MOST_GAIN);
}

const LEAST_NETWORK_ODDS = 1e-3;

/** The same for a network's opinion of two tags, or of two runs of function tags. */
export function networkSupportOf(odds: ((answer: string) => number) | undefined, given: string, rival: string): number {
  return odds ? PARSER_WEIGHT * Math.log((odds(rival) + LEAST_NETWORK_ODDS) / (odds(given) + LEAST_NETWORK_ODDS)) : 0;
}

export function clipped(value: number, most: number): number {
  return Math.max(-most, Math.min(most, value));
}

// Measures the evidence for a flag: what the rest of the annotator's tree implies, how the parser reads the words, and
// how likely such a slip is in the first place. `ranking.ts` says what each measure is worth.
import type { Rebracketing } from "../../treebank/edit/rebracket";
import { withChange } from "../conflicts";
import type { Classifier, Opinion } from "./classifier";
import { countIn, type Tally } from "./corpusCounts";
import type { CheckedTree } from "./decision";
import type { Site } from "./question";
import { type Evidence, type Weighed, weighed } from "./ranking";
import type { AnswerTest } from "./reasons";

/** A weaker suspicion from the rest of the tree is no flag. */
const LEAST_DOUBT = 1;

/** The probabilities that the rest of the tree gives the annotator's answer and its one rival. */
export interface Contest {
  given: number;
  rival: number;
}

/** The classifiers are not to be believed beyond these. */
const LEAST_PROBABILITY = 1e-5;
const MOST_LOG_RATIO = 9;
/** A rival that is itself unlikely must be ahead by this many times the log of that. */
const LEAD_FOR_UNCLARITY = 3;

/** There is none unless the rival is clearly ahead. */
export function evidenceOfContest({ given, rival }: Contest, others: Evidence = {}): Evidence | undefined {
  const clarity = Math.log(Math.max(rival, LEAST_PROBABILITY));
  const contextRatio = Math.min(MOST_LOG_RATIO, clarity - Math.log(Math.max(given, LEAST_PROBABILITY)));
  return contextRatio + LEAD_FOR_UNCLARITY * clarity < 0 ? undefined : { contest: 1, contextRatio, clarity, ...others };
}

/** The doubt, if there is evidence and it is enough for a flag. */
export function flagWorthy(evidence: Evidence | undefined, { ranking }: CheckedTree): Weighed | undefined {
  const all = evidence && weighed(evidence, ranking);
  return all && all.doubt >= LEAST_DOUBT ? all : undefined;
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

/** Beyond the largest share, one label is as handy as another. */
const LEAST_SHARE = 1e-5;
const USUAL_SHARE = 1e-4;
const LARGEST_SHARE = 0.05;
const CONFUSIONS_SCALE = 6;

/** What makes it likelier or less likely than usual that the annotator's answer is a slip for the rival. */
export function slipEvidenceOf<SomeSite extends Site>(
  classifier: Classifier<SomeSite>,
  given: string,
  rival: string,
  isGiven: AnswerTest,
): Evidence {
  const share = Math.min(LARGEST_SHARE, classifier.shareOf(isGiven)) + LEAST_SHARE;
  const confusion = CONFUSIONS_SCALE * classifier.confusionOf(given, rival);
  return { givenFrequency: Math.log(share / USUAL_SHARE), confusion: Math.log1p(confusion) };
}

const MOST_GAIN = 10;

/** That the parser finds the tree better, or worse, with the change made. */
export function parserSupportOf({ model, sentence, score }: CheckedTree, change: Rebracketing): Evidence {
  // Where the parser can derive neither tree, the difference is no number.
  const gain = (model.scoreWeight ?? 1) * (score(withChange(sentence, change)) - score(sentence)) || 0;
  return { parserGain: clipped(gain, MOST_GAIN) };
}

const LEAST_NETWORK_ODDS = 1e-3;

export function networkSupportOf(
  odds: ((answer: string) => number) | undefined,
  given: string,
  rival: string,
): Evidence {
  return odds
    ? { networkRatio: Math.log((odds(rival) + LEAST_NETWORK_ODDS) / (odds(given) + LEAST_NETWORK_ODDS)) }
    : {};
}

export function clipped(value: number, most: number): number {
  return Math.max(-most, Math.min(most, value));
}

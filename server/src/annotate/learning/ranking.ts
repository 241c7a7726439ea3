// Puts the flags of all checks on one scale. A check only measures its evidence, and a doubt is the weighted sum of that.

/**
 * What a new model is given, whatever its corpus. `npm run bench -- realCorrections` learns these weights from real
 * corrections and planted slips, and prints them.
 */
export const RANKING = {
  // What the rest of the annotator's tree implies.
  /** That it prefers a rival to the annotator's answer. */
  contest: 1.25,
  /** The log ratio of their probabilities. */
  contextRatio: 0.5,
  /** The log of the rival's probability. Rare is not wrong, so this favours places with one clear alternative. */
  clarity: 1.81,
  /** What the bracketing model gains by the change. */
  bracketingGain: 0.88,

  // How the parser reads the words.
  /** That its best parse has other brackets. */
  conflict: -2.4,
  /** What it gains by those, for each choice that differs. */
  conflictGain: 0.52,
  /** The same for a change that another check proposes. */
  parserGain: 0.14,
  /** The log ratio of the network's odds for two tags, or two runs of function tags. */
  networkRatio: 0.18,
  /** The log of how many other choices it disputes. Where they are many, it has probably lost its way. */
  distraction: -0.71,
  /** Neither model of brackets sees empty elements, which are often the reason for a bracket that looks odd. */
  restsOnEmpties: -1.24,

  // How likely such a slip is in the first place.
  /** The log of how common the annotator's answer is. Nobody gives a rare label by mistake. */
  givenFrequency: 0.72,
  /** The log of how often the classifier takes one answer for the other. There the fault is likely its own. */
  confusion: -1.04,
  /** The rest say what the flag is about. */
  tag: -0.89,
  case: 2.38,
  label: -0.99,
  function: -0.9,
  missingEmpty: 1.58,
  antecedent: 0,
  lemma: -0.19,
  variation: 0.42,
  extraBracket: -0.51,
};

/** A measure that is absent is 0. One that only holds or not is 1. */
export type Evidence = Partial<typeof RANKING>;

/** A model file holds its own, since its threshold for warnings fits no other. A measure that it lacks counts for nothing. */
export type Ranking = Record<string, number>;

export interface Weighed {
  /**
   * The evidence against the annotator, on a log scale. Training sets the threshold for warnings from held-out trees. So a
   * check that often gives correct trees a high doubt raises the threshold for every check.
   */
  doubt: number;
  evidence: Evidence;
}

export function weighed(evidence: Evidence, ranking: Ranking): Weighed {
  let doubt = 0;
  for (const [measure, value] of Object.entries(evidence)) doubt += (ranking[measure] ?? 0) * value;
  return { doubt, evidence };
}

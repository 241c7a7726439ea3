// How the network's view of spans enters the chart. It is a coarse-to-fine search: the span CRF's posteriors rule out
// most spans, and its scores weigh the phrases over the rest.
import type { SpanIndex } from "../../grammar/spanIndex";
import { spanLimits } from "../../grammar/spans";
import { type Bracket, crossesAny, inTreeOrder, type Sentence, type Token } from "../../treebank/sentence";
import type { Span } from "../../treebank/tree";
import { fixedBrackets, type SpanScorer } from "../extracted/constraints";
import type { ScoreScales } from "../extracted/searchSettings";
import type { SentenceScores } from "./sentenceScores";
import { spanCrf, type SpanDistribution } from "./spanCrf";

/** A tree's log score is the scaled sum of the grammar's log probability, its supertags', its hosts', and its spans' scores. */
export interface ContextualScales extends ScoreScales {
  spans: number;
  hosts: number;
  /** Added for each span that is a phrase, against the grammar's liking for few. */
  phraseBonus: number;
}

/** It makes a span surer than any threshold asks. A higher one would take a long sentence's sums out of range sooner. */
const FIXED_SPAN_SCORE = 12;
/** A bracket of the user's to which the network gives less than this goes against its reading of the sentence. */
const LEAST_EXPECTED_POSTERIOR = 0.05;

/** Whether the user has forbidden a span, or has a bracket that the network did not expect. */
export function overrulesNetwork(scores: SentenceScores, sentence: Sentence): boolean {
  if (sentence.forbidden?.length) return true;
  const posteriorOf = (span: Span): number => scores.bracketings.posteriors[scores.spans.of(span)];
  return fixedBrackets(sentence).some((bracket) => posteriorOf(bracket) < LEAST_EXPECTED_POSTERIOR);
}

/** The network's distribution over bracketings, once the user's brackets are taken as given. */
export function constrainedSpans(ofWords: SentenceScores, sentence: Sentence): SpanDistribution {
  const { phraseScores, spans } = ofWords;
  const fixed = fixedBrackets(sentence);
  const { forbidden = [] } = sentence;
  if (fixed.length + forbidden.length === 0) return ofWords.bracketings;
  const scores = phraseScores.slice();
  fillCrossingSpans(scores, spans, fixed, -Infinity);
  for (const span of forbidden) scores[spans.of(span)] = -Infinity;
  for (const span of fixed) scores[spans.of(span)] = FIXED_SPAN_SCORE;
  return spanCrf(scores, spans);
}

/** The least probabilities that the network must give to what a chart builds. */
export interface SpanThresholds {
  /** No item may cross a span that is as near to certain, either. */
  phrase: number;
  /** For a run of sisters that is to take more on one side. */
  growth: number;
}

export function spanScorerFor(
  scores: SentenceScores,
  distribution: SpanDistribution,
  scales: ContextualScales,
  least: SpanThresholds,
): SpanScorer {
  const { spans } = scores;
  const { posteriors } = distribution;
  return {
    prune: (live) => fillCrossingSpans(live, spans, spansAbove(1 - least.phrase, posteriors, spans), 0),
    mayGrow: (start, end, side) =>
      least.growth === 0 || !isBelow(distribution.growth()[side][spans.at(start, end)], least.growth),
    mayBePhrase: (start, end) => !isBelow(posteriors[spans.at(start, end)], least.phrase),
    chainWeight: (start, end, chain) =>
      scales.spans * scores.chainScore({ start, end }, chain.key) + scales.phraseBonus,
  };
}

/** In a very long sentence the sums may leave the range of a double. A probability that is then no number rules nothing out. */
function isBelow(probability: number, least: number): boolean {
  return probability < least;
}

/** For when the grammar has no derivation: a tree of the phrases that the network finds more likely than not. */
export function treeOfLikelyPhrases(scores: SentenceScores, posteriors: Float32Array, tokens: Token[]): Sentence {
  const likely = spansAbove(0.5, posteriors, scores.spans);
  const compatible = likely.filter((span, index) => !crossesAny(span, likely.slice(0, index)));
  const brackets = compatible.flatMap((span) => {
    const outermostFirst = scores.likeliestChain(span).toReversed();
    return outermostFirst.map((label): Bracket => ({ ...span, label }));
  });
  return {
    tokens: tokens.map(({ word }, position) => ({ word, tag: scores.likeliestTag(position) })),
    brackets: inTreeOrder(brackets),
  };
}

/** The spans whose posteriors are above the threshold, in tree order. */
function spansAbove(threshold: number, posteriors: Float32Array, spans: SpanIndex): Span[] {
  const above: Span[] = [];
  for (let start = 0; start < spans.length; start++)
    for (let end = spans.length; end > start; end--)
      if (posteriors[spans.at(start, end)] > threshold) above.push({ start, end });
  return above;
}

/** Sets the table to `value` for every span that crosses one of the brackets. */
function fillCrossingSpans(table: Float32Array | Uint8Array, spans: SpanIndex, brackets: Span[], value: number): void {
  const { furthestEnd, earliestStart } = spanLimits(spans.length, brackets);
  for (let start = 0; start < spans.length; start++)
    for (let end = start + 1; end <= spans.length; end++)
      if (end > furthestEnd[start] || start < earliestStart[end]) table[spans.at(start, end)] = value;
}

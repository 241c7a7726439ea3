// The contextual model: one chart, in which a tree is scored by the extracted grammar, and each of its elementary trees
// and phrases by the network too. The network then adds function tags.
import { type FunctionOdds, LazyParse, type Model, type Parse, refuseIfTooLong } from "../../grammar/model";
import type { Bracket, Sentence } from "../../treebank/sentence";
import { imposeAnnotation } from "../extracted/constraints";
import type { GrammarParameters } from "../extracted/grammar";
import { GrammarModel } from "../extracted/grammarModel";
import { type TigAnalysis, underivedAnalysis } from "../extracted/parser";
import type { Attempt, Beam } from "../extracted/searchSettings";
import type { SupertaggerParameters } from "../extracted/supertagger";
import type { Supertag } from "../extracted/supertags";
import type { StoredNetwork } from "./growing";
import { isUnderItsLike, TrainedNetwork } from "./sentenceScores";
import {
  constrainedSpans,
  type ContextualScales,
  overrulesNetwork,
  spanScorerFor,
  treeOfLikelyPhrases,
} from "./spanScorer";
import { bracketsBySpan, chainKeyOf } from "./vocabulary";

/** What a model file holds. */
export interface ContextualParameters extends StoredNetwork {
  grammar: GrammarParameters;
  /** A model over an encoder has one, so that it can serve as an extracted model where the encoder is missing. */
  supertagger?: SupertaggerParameters;
}

/** The parts count the same evidence more than once, so each is scaled down; posteriors still run somewhat high. */
const SCALES: ContextualScales = { grammar: 0.25, supertags: 0.1, spans: 0.55, hosts: 0.2, phraseBonus: 0.15 };

/** Over an encoder the network tags far better than the grammar, so its tags count so much more. */
const TAG_SCALE_OVER_ENCODER = 0.6;

/** Ever wider. */
const WIDTHS = [
  { spans: { phrase: 0.02, growth: 0.02 }, supertags: { width: 5, size: 8 }, items: { width: 3.5, size: 10 } },
  { spans: { phrase: 1e-3, growth: 1e-3 }, supertags: { width: 7, size: 12 }, items: { width: 5, size: 14 } },
  { spans: { phrase: 1e-5, growth: 0 }, supertags: { width: 10, size: 25 }, items: { width: 8, size: 30 } },
];

export class ContextualModel extends GrammarModel implements Model {
  private readonly network: TrainedNetwork;
  private readonly tagScale: number;

  constructor(parameters: ContextualParameters) {
    super(parameters.grammar);
    this.network = new TrainedNetwork(parameters);
    this.tagScale = parameters.pretrained ? TAG_SCALE_OVER_ENCODER : 0;
  }

  parse(sentence: Sentence): TigAnalysis {
    refuseIfTooLong(this, sentence);
    const analysis = this.search(sentence);
    // The network may have gone on to other words by the time that more parses are wanted, so it is asked each time.
    const withFunctions = (parse: Parse): Sentence => this.network.scoresOf(sentence.tokens).withFunctions(parse);
    const best = analysis.best as Parse;
    const bestTree = withFunctions(best);

    // The network says nothing of how likely the words are. The grammar's probability of the best tree, a lower bound,
    // stands for theirs, and each tree gets its posterior share of it.
    const logProb = analysis.logProb > -Infinity ? this.parser.logProbOf(bestTree) : -Infinity;
    const rescored = (parse: Parse, tree: Sentence): Parse => {
      const treeLogProb = logProb === -Infinity ? -Infinity : logProb + parse.logProb - analysis.logProb;
      return new LazyParse(tree, treeLogProb, () => parse.derivation);
    };
    return {
      ...analysis,
      logProb,
      best: rescored(best, bestTree),
      kBest: (k) => {
        // A wider search reads the network's memory, which must hold these words again.
        this.network.scoresOf(sentence.tokens);
        return analysis.kBest(k).map((parse) => rescored(parse, withFunctions(parse)));
      },
    };
  }

  score(given: Sentence): number {
    const { grammar } = this.parser;
    const scores = this.network.scoresOf(given.tokens);
    // Function tags decide what is an argument, so both sides of a conflict get theirs from one source.
    const tree = scores.withFunctions(given);
    const derivation = this.parser.extract(tree);
    const { supertags, hosts } = this.parser.numbered(derivation);
    let wordScore = 0;
    tree.tokens.forEach(({ tag = "" }, position) => {
      wordScore += SCALES.supertags * scores.supertagLogProb(position, tag, supertags[position]);
      wordScore += this.tagScale * scores.tagLogProb(position, tag);
      wordScore += SCALES.hosts * scores.hostLogProb(position, hosts[position]);
    });
    let spanScore = 0;
    for (const brackets of bracketsBySpan(tree)) {
      spanScore += SCALES.spans * scores.chainScore(brackets[0], chainKeyOf(brackets));
      spanScore += SCALES.phraseBonus;
    }
    return SCALES.grammar * grammar.walk(derivation, tree.tokens) + wordScore + spanScore;
  }

  tagOdds({ tokens }: Sentence, position: number): (tag: string) => number {
    return this.network.scoresOf(tokens).tagOdds(position);
  }

  functionOdds({ tokens, brackets }: Sentence, bracket: Bracket): FunctionOdds | undefined {
    return isUnderItsLike(bracket, brackets) ? undefined : this.network.scoresOf(tokens).functionOdds(bracket);
  }

  /** The chart's analysis, whose weights are scores and not yet probabilities. It always has a best tree. */
  private search(sentence: Sentence): TigAnalysis {
    const scores = this.network.scoresOf(sentence.tokens);
    const distribution = constrainedSpans(scores, sentence);
    // A narrow search keeps only what suits the network's own reading. Against that reading it finds a parse, but a bad one.
    const widths = overrulesNetwork(scores, sentence) ? WIDTHS.slice(-1) : WIDTHS;
    const attempts = widths.map(({ spans, supertags, items }): Attempt => ({
      supertags,
      items,
      spanScorer: spanScorerFor(scores, distribution, SCALES, spans),
      hostScorer: (position, host) => SCALES.hosts * scores.hostLogProb(position, host),
      tagScorer: this.tagScale > 0 ? (position, tag) => this.tagScale * scores.tagLogProb(position, tag) : undefined,
    }));
    const supertagsFor = ({ width }: Beam): Supertag[][] => scores.supertags(sentence.tokens, width);
    const analysis = this.parser.parseWidening(sentence, supertagsFor, attempts, SCALES);
    if (analysis) return analysis;
    return underivedAnalysis(
      imposeAnnotation(treeOfLikelyPhrases(scores, distribution.posteriors, sentence.tokens), sentence),
    );
  }
}

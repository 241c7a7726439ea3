// The PCFG baseline (Hwa 1998, section 3) as a Model. It has no elementary trees, so it shows no derivations.
import { type Analysis, type Model, NO_PARSE, type Parse } from "../../grammar/model";
import { SpanIndex } from "../../grammar/spanIndex";
import type { Sentence } from "../../treebank/sentence";
import { firstOf } from "../../treebank/sequences";
import type { Span } from "../../treebank/tree";
import { byExpectedBrackets } from "../expectedBrackets";
import { UnlabelledModel } from "../unlabelled";
import { PcfgChart } from "./chart";
import { lexiconOf, type PcfgParameters } from "./weights";

export class PcfgModel extends UnlabelledModel implements Model {
  private readonly chart: PcfgChart;

  constructor({ table, weights }: PcfgParameters) {
    super(table);
    this.chart = new PcfgChart(weights, lexiconOf(table));
  }

  parse(sentence: Sentence): Analysis {
    const logProb = this.score(sentence);
    if (logProb === -Infinity) return NO_PARSE;
    this.chart.outside();
    const posteriors = this.chart.posteriors();
    const spanIndex = new SpanIndex(sentence.tokens.length);
    const posterior = (span: Span): number => posteriors[spanIndex.of(span)];
    const tokens = this.index.likeliestTags(sentence.tokens);
    const kBest = (k: number): Parse[] =>
      firstOf(byExpectedBrackets(sentence, posterior), k).map((brackets) => ({
        tokens,
        brackets,
        logProb: this.score({ tokens: sentence.tokens, brackets }),
      }));
    const entropy = (): number => this.entropy(sentence, this.chart, ["binary", "lexical"]);
    return { best: kBest(1)[0], logProb, posterior, kBest, entropy };
  }

  score(tree: Sentence): number {
    return this.chart.inside(this.encode(tree), tree.forbidden);
  }

  derive(): undefined {
    return undefined;
  }
}

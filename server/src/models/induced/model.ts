// An induced PLTIG as a Model. Its best parse is chosen by span posteriors, averaged over the grammars of all starts, and
// the first grammar then gives that tree its derivation and its probability.
import type { Derivation } from "../../grammar/derivation";
import { type Analysis, type Model, NO_PARSE, type Parse } from "../../grammar/model";
import { SpanIndex } from "../../grammar/spanIndex";
import { parseKey } from "../../grammar/spans";
import { type Bracket, inTreeOrder, type Sentence } from "../../treebank/sentence";
import { firstOf } from "../../treebank/sequences";
import { byExpectedBrackets, type Posterior, undecidedBrackets } from "../expectedBrackets";
import { UnlabelledModel } from "../unlabelled";
import { type BestDerivation, bestDerivation } from "./bestDerivation";
import { KernelChart, NO_THRESHOLDS, type Thresholds } from "./kernelChart";
import type { InducedParameters } from "./weights";

/** Tried in turn until there is a parse, as in the iterative search of Cheng et al. (2005, section 6.2). */
const DEFAULT_THRESHOLDS: Thresholds[] = [{ beam: 1e-5, floor: 12 }, NO_THRESHOLDS];

/** Its best parse is found when it is first asked for. */
class LazyAnalysis implements Analysis {
  private parses?: Parse[];

  constructor(
    readonly logProb: number,
    readonly kBest: Analysis["kBest"],
    readonly posterior: Posterior,
    readonly entropy: Analysis["entropy"],
  ) {}

  get best(): Parse | undefined {
    this.parses ??= this.kBest(1);
    return this.parses[0];
  }
}

export class InducedModel extends UnlabelledModel implements Model {
  private readonly chart: KernelChart;
  /** Those of the grammars from other starts. */
  private readonly ensembleCharts: KernelChart[];
  /** The sentence whose inside pass `chart` still holds. */
  private lastParsed?: Sentence;

  constructor(
    { table, weights, others = [] }: InducedParameters,
    private readonly thresholds = DEFAULT_THRESHOLDS,
  ) {
    super(table);
    this.chart = new KernelChart(weights, table.entryAnchors);
    this.ensembleCharts = others.map((grammar) => new KernelChart(grammar, table.entryAnchors));
  }

  parse(sentence: Sentence): Analysis {
    const logProb = this.inside(sentence, this.thresholds);
    const isDerivable = logProb > -Infinity;
    // The user's brackets stay even if the grammar cannot derive them; the free parse then guides what goes inside them.
    const parsed = isDerivable ? sentence : { tokens: sentence.tokens, brackets: [] };
    if (!isDerivable && this.inside(parsed, this.thresholds) === -Infinity) return NO_PARSE;

    this.lastParsed = parsed;
    // The other grammars and the outside passes are for whoever wants more than the sentence's probability.
    let average: Posterior | undefined;
    const posterior: Posterior = (span) => {
      average ??= this.averagePosterior(parsed);
      return average(span);
    };
    const kBest = (k: number): Parse[] => {
      const bracketings = firstOf(byExpectedBrackets(sentence, posterior), k);
      const parses = bracketings.map((brackets) => this.nearestDerivable(sentence, brackets, posterior));
      const distinct = new Map(parses.map((parse) => [parseKey(parse), parse]));
      return [...distinct.values()];
    };
    const entropy = (): number => (isDerivable ? this.entropy(sentence, this.chart, ["adjoin", "start", "order"]) : 0);
    return new LazyAnalysis(logProb, kBest, posterior, entropy);
  }

  score(tree: Sentence): number {
    return this.inside(tree, [NO_THRESHOLDS]);
  }

  derive(tree: Sentence): Derivation | undefined {
    return this.viterbi(tree)?.derivation;
  }

  /** Over the grammars that can parse the sentence, of which the first is one. */
  private averagePosterior(sentence: Sentence): Posterior {
    if (this.lastParsed !== sentence) this.inside(sentence, this.thresholds);
    const charts = [this.chart];
    for (const chart of this.ensembleCharts)
      if (this.inside(sentence, this.thresholds, chart) > -Infinity) charts.push(chart);
    for (const chart of charts) chart.outside();
    const tables = charts.map((chart) => chart.posteriors());
    const spanIndex = new SpanIndex(sentence.tokens.length);
    return (span) => tables.reduce((sum, posteriors) => sum + posteriors[spanIndex.of(span)], 0) / tables.length;
  }

  /** Gives up the least likely of the proposed brackets (0, 1, 3, 7 and so on) until a derivation agrees with the rest. */
  private nearestDerivable(sentence: Sentence, proposed: Bracket[], posterior: Posterior): Parse {
    const { tokens } = sentence;
    const likeliestFirst = proposed.toSorted((a, b) => posterior(b) - posterior(a));
    for (let dropped = 0; dropped < 2 * proposed.length; dropped = 2 * dropped + 1) {
      const kept = likeliestFirst.slice(0, Math.max(0, proposed.length - dropped));
      const best = this.viterbi({ ...sentence, brackets: [...sentence.brackets, ...kept] });
      if (!best) continue;
      const brackets = inTreeOrder(undecidedBrackets(best.spans, tokens.length));
      const logProb = this.score({ tokens, brackets });
      return { tokens: this.index.withTags(tokens, best.anchors), brackets, derivation: best.derivation, logProb };
    }
    return { tokens: this.index.likeliestTags(tokens), brackets: proposed, logProb: -Infinity };
  }

  private inside(sentence: Sentence, attempts: Thresholds[], chart = this.chart): number {
    this.lastParsed = undefined;
    return chart.inside(this.encode(sentence), sentence.forbidden, attempts);
  }

  private viterbi(sentence: Sentence): BestDerivation | undefined {
    this.lastParsed = undefined;
    this.chart.load(this.encode(sentence), sentence.forbidden);
    return bestDerivation(this.chart, this.index.table.anchors);
  }
}

// The extracted grammar as a parser: it sets up a chart for a sentence, and presents the forest as an `Analysis`.
// Supertags and any scores for spans come from the model that uses it, which is the extracted or the contextual one.
import type { Derivation } from "../../grammar/derivation";
import { analysisOfForest, type ForestSums, type Path } from "../../grammar/forest";
import { type Analysis, LazyParse, type Parse } from "../../grammar/model";
import { parseKey } from "../../grammar/spans";
import { sameSpan, type Sentence, type Token } from "../../treebank/sentence";
import { UNDECIDED } from "../../treebank/tree";
import { treeHash, unpackHashes } from "../seenTrees";
import { candidatesFor } from "./candidates";
import { Chart } from "./chart";
import { ANY_CATEGORY, phrasePosteriors, replay } from "./chartResults";
import { constraintsFor, imposeAnnotation, type Strictness } from "./constraints";
import { Counts } from "./counts";
import { type DerivationTree, derivedTree, type NumberedDerivation, numberedDerivationOf } from "./derivationTree";
import { describeDerivation } from "./describe";
import { EstimateCache } from "./estimateCache";
import { type ExpectedOperations, expectedOperationsOf } from "./expectedCounts";
import { extract } from "./extraction";
import { ExtractedGrammar, type GrammarParameters } from "./grammar";
import { OperationWeights } from "./operationWeights";
import type { Attempt, Beam, ScoreScales } from "./searchSettings";
import type { Supertag } from "./supertags";

/** An analysis that can also say what training needs, if a chart gave it and heeded all of the annotation. */
export interface TigAnalysis extends Analysis {
  expectation?(leastCount: number): { expected: ExpectedOperations; derivation: NumberedDerivation };
}

export class TigParser {
  readonly grammar: ExtractedGrammar;
  private readonly counts: Counts;
  private readonly packedTreeHashes: number[];
  private countedTreeHashes?: Set<number>;

  constructor(parameters: GrammarParameters) {
    this.counts = new Counts(parameters.counts);
    this.grammar = new ExtractedGrammar(parameters, this.counts);
    this.grammar.siteTables.caches = { labels: new EstimateCache(), templates: new EstimateCache() };
    this.packedTreeHashes = parameters.trees;
  }

  /** Fills one chart. `supertags` lists each word's, the likeliest first. */
  parse(sentence: Sentence, supertags: Supertag[][], attempt: Attempt, scales: ScoreScales): TigAnalysis | undefined {
    const { strictness = "labels" } = attempt;
    const candidates = candidatesFor(this.grammar, sentence.tokens, supertags, attempt, scales);
    const weights = new OperationWeights(this.grammar, candidates.flat(), scales.grammar, attempt.hostScorer);
    const constraints = constraintsFor(sentence, strictness, attempt.spanScorer);
    const chart = new Chart(candidates, weights, constraints, attempt.items);
    const sums = chart.fill();
    return sums && this.analysisOf(chart, sums, sentence, strictness);
  }

  /** Makes ever wider attempts until one gives a parse, and then the widest again with the user's labels set aside. */
  parseWidening(
    sentence: Sentence,
    supertagsFor: (beam: Beam) => Supertag[][],
    attempts: Attempt[],
    scales: ScoreScales,
  ): TigAnalysis | undefined {
    const parseWith = (attempt: Attempt): TigAnalysis | undefined =>
      this.parse(sentence, supertagsFor(attempt.supertags), attempt, scales);
    const widest = attempts[attempts.length - 1];
    for (const attempt of attempts) {
      const analysis = parseWith(attempt);
      if (!analysis) continue;
      return attempt === widest ? analysis : withMoreParses(analysis, () => parseWith(widest));
    }
    const hasLabels = sentence.brackets.some(({ label }) => label !== UNDECIDED);
    return hasLabels ? parseWith({ ...widest, strictness: "spans" }) : undefined;
  }

  extract(tree: Sentence): DerivationTree {
    return extract(tree, this.grammar.analyser);
  }

  /** An unseen template's number is past the grammar's. */
  numbered(derivation: DerivationTree): NumberedDerivation {
    return numberedDerivationOf(derivation, (template) => this.grammar.compile(template).id);
  }

  /** Of the one derivation that extraction gives a finished tree. */
  logProbOf(tree: Sentence): number {
    return this.grammar.walk(this.extract(tree), tree.tokens);
  }

  describe(derivation: DerivationTree, tokens: Token[]): Derivation {
    const probabilities = new Map<DerivationTree, number>();
    this.grammar.walk(derivation, tokens, (tree, probability) => probabilities.set(tree, probability));
    return describeDerivation(derivation, tokens, (tree) => probabilities.get(tree) ?? 0);
  }

  /** Takes the tree's own counts out while `work` runs, so that a slip cannot vouch for itself. */
  without<T>(tree: Sentence, work: () => T): T {
    this.countedTreeHashes ??= unpackHashes(this.packedTreeHashes);
    if (!this.countedTreeHashes.has(treeHash(tree))) return work();
    const { siteTables } = this.grammar;
    const { caches } = siteTables;
    siteTables.caches = undefined;
    this.addToCounts(tree, -1);
    try {
      return work();
    } finally {
      this.addToCounts(tree, 1);
      siteTables.caches = caches;
    }
  }

  private addToCounts(tree: Sentence, increment: number): void {
    this.counts.increment = increment;
    this.grammar.walk(this.extract(tree), tree.tokens);
    this.counts.increment = 0;
  }

  private analysisOf(chart: Chart, sums: ForestSums, sentence: Sentence, strictness: Strictness): TigAnalysis {
    const { tokens } = sentence;
    const parseOf = (path: Path): Parse => {
      const derivation = replay(chart, path).tree;
      let tree = derivedTree(derivation, tokens);
      // A given tag that the grammar does not know was set aside for parsing, and comes back here.
      tree.tokens = tokens.map((given, position) => (given.tag === undefined ? tree.tokens[position] : given));
      if (strictness === "spans") tree = imposeAnnotation(tree, sentence);
      return new LazyParse(tree, path.weight, () => this.describe(derivation, tokens));
    };
    const expectation: TigAnalysis["expectation"] = (leastCount) => ({
      expected: expectedOperationsOf(chart, sums, leastCount),
      derivation: this.numbered(replay(chart, sums.path() as Path).tree),
    });
    let posteriors: Map<number, Map<string, number>> | undefined;
    return {
      ...analysisOfForest(sums, parseOf),
      posterior(span, label = ANY_CATEGORY) {
        posteriors ??= phrasePosteriors(chart, sums);
        return Math.min(1, posteriors.get(chart.spans.of(span))?.get(label) ?? 0);
      },
      expectation: strictness === "labels" ? expectation : undefined,
    };
  }
}

/**
 * A narrow beam keeps few rivals of a clear winner, so a list that comes out short is filled up from a wider search.
 */
function withMoreParses(narrow: TigAnalysis, parseWider: () => TigAnalysis | undefined): TigAnalysis {
  const kBest = (k: number): Parse[] => {
    const parses = narrow.kBest(k);
    if (parses.length < k) {
      const keys = new Set(parses.map(parseKey));
      const widerParses = parseWider()?.kBest(k) ?? [];
      // The narrow search's best parse has been given out as `best`, and must stay first.
      parses.push(...widerParses.filter((parse) => parse.logProb <= parses[0].logProb && !keys.has(parseKey(parse))));
    }
    return parses.sort((a, b) => b.logProb - a.logProb).slice(0, k);
  };
  return { ...narrow, kBest };
}

/** The analysis of a tree that was put together without the chart, and so has no probability. */
export function underivedAnalysis(tree: Sentence): Analysis {
  const best = { ...tree, logProb: -Infinity };
  const posterior: Analysis["posterior"] = (span, label) => {
    const isInTree = tree.brackets.some(
      (bracket) => sameSpan(bracket, span) && (label === undefined || label === bracket.label),
    );
    return isInTree ? 1 : 0;
  };
  return { best, logProb: -Infinity, entropy: () => 0, posterior, kBest: () => [best] };
}

// A written grammar as a Model: it runs the first step, fills the chart, and answers from the chart's forest.
import type { Derivation } from "../../grammar/derivation";
import { analysisOfForest, type ForestSums, type Path } from "../../grammar/forest";
import { type Lattice, latticeOf, withBestRoutes } from "../../grammar/lattice";
import { type Analysis, MAX_WORDS, type Model, NO_PARSE, refuseIfTooLong } from "../../grammar/model";
import { Refusal } from "../../treebank/refusal";
import { isFinished, type Sentence, type Token } from "../../treebank/sentence";
import type { Span } from "../../treebank/tree";
import { type ChartInput, ItemStage, WrittenChart } from "./chart";
import type { WrittenGrammar } from "./compiled";
import { BracketConstraints, type BracketMatch } from "./constraints";
import { firstStep, type KernelFilter, selectTrees } from "./firstStep";
import { compileGrammar } from "./grammar";
import { parseOfPath } from "./parseOfPath";

/** A written model is its `.tag` text, probabilities included. */
export interface WrittenParameters {
  text: string;
}

/** The O(n^6) chart refuses longer sentences outright; shorter ones it refuses if they are too ambiguous. */
const MAX_TAG_WORDS = 100;

export interface FilledChart {
  chart: WrittenChart;
  sums: ForestSums;
}

type FillOptions = Partial<Pick<ChartInput, "constraints" | "feet" | "probabilities">>;

export class WrittenModel implements Model {
  readonly labelled = true;
  readonly doubtsTags = true;
  readonly maxWords: number;
  readonly tags = [];
  readonly categories: string[];
  readonly grammar: WrittenGrammar;
  /** All that the grammar's trees have. */
  private readonly words: Set<string>;

  /** `filters` are the first step's, run one after another. A chart with empty feet is cheap, and gets only the first. */
  constructor(
    { text }: WrittenParameters,
    private readonly filters: KernelFilter[] = ["labels", "nodes"],
  ) {
    this.grammar = compileGrammar(text);
    const error = this.grammar.problems.find(({ severity }) => severity === "error");
    if (error) throw new Refusal(`The grammar has an error: ${error.message}`);
    this.maxWords = this.grammar.formalism === "TAG" ? MAX_TAG_WORDS : MAX_WORDS;
    this.words = new Set(this.grammar.trees.flatMap(({ words }) => words));
    this.categories = [...this.grammar.categories];
  }

  parse(sentence: Sentence): Analysis {
    return this.analyse(latticeOf(sentence.tokens), this.constraintsOf(sentence, "partial"));
  }

  /** The total is over every path and a parse has one, so a choice of silent routes takes a chart for each question. */
  parseLattice(lattice: Lattice): Analysis {
    const overAllRoutes = this.analyse(lattice);
    const bestRoutes = withBestRoutes(lattice);
    if (bestRoutes === lattice) return overAllRoutes;
    const { best, kBest } = this.analyse(bestRoutes);
    return { ...overAllRoutes, best, kBest };
  }

  score(tree: Sentence): number {
    return this.derivationsOf(tree)?.sums.total ?? -Infinity;
  }

  derive(tree: Sentence): Derivation | undefined {
    const filled = this.derivationsOf(tree);
    if (!filled) return undefined;
    const best = filled.sums.path() as Path;
    return parseOfPath(filled.chart, best).derivation;
  }

  /** The chart of the derivations that honour the sentence's brackets, labels, tags and forbidden spans. */
  fillFor(sentence: Sentence, probabilities = this.grammar.probabilities): FilledChart | undefined {
    const constraints = this.constraintsOf(sentence, "partial");
    return this.fill(latticeOf(sentence.tokens), { constraints, probabilities });
  }

  /** Those of a finished tree give exactly that tree; those of an unfinished one give its completions. */
  private derivationsOf(tree: Sentence): FilledChart | undefined {
    const constraints = this.constraintsOf(tree, isFinished(tree) ? "exact" : "partial");
    return this.fill(latticeOf(tree.tokens), { constraints });
  }

  private constraintsOf(sentence: Sentence, match: BracketMatch): BracketConstraints {
    refuseIfTooLong(this, sentence);
    return new BracketConstraints(this.grammar, sentence, (token) => this.terminalOf(token), match);
  }

  /** A grammar may be written over tags: a word that it lacks stands for its tag. */
  private terminalOf({ word, tag }: Token): string {
    return tag !== undefined && !this.words.has(word) ? tag : word;
  }

  private fill({ end, arcs }: Lattice, options: FillOptions): FilledChart | undefined {
    const { grammar } = this;
    const { constraints, probabilities = grammar.probabilities } = options;
    const lattice = { end, arcs: arcs.map((arc) => ({ ...arc, terminal: this.terminalOf(arc.token) })) };
    const trees = selectTrees(grammar, new Set(lattice.arcs.map(({ terminal }) => terminal)));
    const needsSpans = grammar.formalism === "TAG" || constraints?.needsSpans;
    const feet = options.feet ?? (needsSpans ? "spanning" : "empty");
    const filters = feet === "empty" ? this.filters.slice(0, 1) : this.filters;
    const possibleSpans = firstStep(grammar, trees, lattice, filters);
    if (!possibleSpans) return undefined;
    const chart = new WrittenChart({ grammar, probabilities, trees, lattice, possibleSpans, feet, constraints });
    const sums = chart.fill();
    return sums ? { chart, sums } : undefined;
  }

  private analyse(lattice: Lattice, constraints?: BracketConstraints): Analysis {
    const filled = this.fill(lattice, { constraints });
    if (!filled) return NO_PARSE;
    const { chart, sums } = filled;
    // Posteriors need true spans, so the first question about one fills a second chart.
    let withSpans: FilledChart | undefined;
    return {
      ...analysisOfForest(sums, (path) => parseOfPath(chart, path)),
      posterior: (span, label) => {
        withSpans ??= this.fill(lattice, { constraints, feet: "spanning" }) as FilledChart;
        return phrasePosterior(withSpans, span, label);
      },
    };
  }
}

/** The expected number of inner nodes over the span. A unary chain can have several, so it is capped at 1. */
function phrasePosterior({ chart, sums }: FilledChart, span: Span, label?: string): number {
  let expectedCount = 0;
  for (const { id, node, stage, start, end } of chart.items) {
    const isPhrase = stage === ItemStage.Bottom && node.role === "inner";
    if (!isPhrase || start !== span.start || end !== span.end) continue;
    if (node.label === (label ?? node.label)) expectedCount += sums.posteriors.nodes[id];
  }
  return Math.min(1, expectedCount);
}

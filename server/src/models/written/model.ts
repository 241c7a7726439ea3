import type { Derivation } from "../../grammar/derivation";
import { distinctBest, type ForestSums, type Path } from "../../grammar/forest";
import { type Arc, type Lattice, latticeOf } from "../../grammar/lattice";
import {
  type Analysis,
  MAX_WORDS,
  type Model,
  NO_PARSE,
  type Parse,
  Refusal,
  refuseIfTooLong,
} from "../../grammar/model";
import { liveSpansOf, readingKey } from "../../grammar/spans";
import { type Bracket, isFinished, sameSpan, type Sentence } from "../../treebank/sentence";
import { UNDECIDED } from "../../treebank/tree";
import { type ChartInput, Stage, WrittenChart } from "./chart";
import { type Filter, firstStep, selectTrees } from "./firstStep";
import { compileGrammar, type Grammar } from "./grammar";
import { readPath } from "./reading";

/** A written model is its `.tag` text, probabilities included. */
export interface WrittenParameters {
  text: string;
}

/** The O(n^6) chart refuses longer sentences outright; shorter ones it refuses if they are too ambiguous. */
const MAX_TAG_WORDS = 100;
/** A tree's probability is summed over at most this many derivations with its brackets. */
const MOST_DERIVATIONS = 200;
/** A tree with the user's labels is looked for among this many of the best. */
const MOST_TREES = 100;

export interface Filled {
  chart: WrittenChart;
  sums: ForestSums;
}

export class WrittenModel implements Model {
  readonly labelled = true;
  readonly doubtsTags = true;
  readonly maxWords: number;
  readonly tags = [];
  readonly categories: string[];
  readonly grammar: Grammar;
  private readonly words: Set<string>;

  /** `filters` are the first step's, run one after another. */
  constructor(
    { text }: WrittenParameters,
    private readonly filters: Filter[] = ["labels", "nodes"],
  ) {
    this.grammar = compileGrammar(text);
    const error = this.grammar.problems.find(({ severity }) => severity === "error");
    if (error) throw new Refusal(`The grammar has an error: ${error.message}`);
    this.maxWords = this.grammar.formalism === "TAG" ? MAX_TAG_WORDS : MAX_WORDS;
    this.words = new Set(this.grammar.trees.flatMap(({ words }) => words));
    this.categories = [...new Set(this.grammar.nodes.filter(({ role }) => role === "inner").map(({ label }) => label))];
  }

  parse(sentence: Sentence): Analysis {
    const analysis = this.analysisOf(latticeOf(sentence.tokens), this.fillFor(sentence), () =>
      this.fillFor(sentence, "spanning"),
    );
    // The chart only keeps from crossing brackets. Those with one of the grammar's own labels must also be in the tree.
    const wanted = sentence.brackets.filter(({ label }) => this.categories.includes(label));
    const has = ({ tokens, brackets }: Parse, own: Bracket): boolean =>
      brackets.some((each) => sameSpan(each, own) && each.label === own.label) ||
      (own.end - own.start === 1 && tokens[own.start].tag === own.label);
    const honours = (parse: Parse): boolean => wanted.every((bracket) => has(parse, bracket));
    if (wanted.length === 0) return analysis;
    const kBest = (k: number): Parse[] => analysis.kBest(Math.max(k, MOST_TREES)).filter(honours).slice(0, k);
    const best = analysis.best && honours(analysis.best) ? analysis.best : kBest(1)[0];
    return best ? { ...analysis, best, kBest } : NO_PARSE;
  }

  parseLattice(lattice: Lattice): Analysis {
    return this.analysisOf(lattice, this.fill(lattice), () => this.fill(lattice, "spanning"));
  }

  score(tree: Sentence): number {
    const parses = this.derivationsOf(tree);
    return parses.length === 0
      ? -Infinity
      : parses[0].logProb +
          Math.log(parses.reduce((sum, { logProb }) => sum + Math.exp(logProb - parses[0].logProb), 0));
  }

  derive(tree: Sentence): Derivation | undefined {
    return this.derivationsOf(tree)[0]?.derivation;
  }

  /** The chart of the derivations that cross no bracket and use no forbidden span. */
  fillFor(
    sentence: Sentence,
    feet?: ChartInput["feet"],
    probabilities = this.grammar.probabilities,
  ): Filled | undefined {
    refuseIfTooLong(this, sentence);
    const { tokens, brackets, forbidden = [] } = sentence;
    const constrains =
      forbidden.length > 0 || brackets.some(({ start, end }) => end - start > 1 && end - start < tokens.length);
    const live = constrains ? liveSpansOf(sentence) : undefined;
    const allows: ChartInput["allows"] =
      live && ((_, start, end) => start === end || live[start * (tokens.length + 1) + end] === 1);
    return this.fill(latticeOf(tokens), constrains ? "spanning" : feet, allows, probabilities);
  }

  private fill(
    lattice: Lattice,
    wanted?: ChartInput["feet"],
    allows?: ChartInput["allows"],
    probabilities = this.grammar.probabilities,
  ): Filled | undefined {
    const { grammar } = this;
    // A grammar may be written over tags: a word that it lacks stands for its tag.
    const wordOf = ({ token: { word, tag } }: Arc): string => (tag !== undefined && !this.words.has(word) ? tag : word);
    const trees = selectTrees(grammar, new Set(lattice.arcs.map(wordOf)));
    const feet = wanted ?? (grammar.formalism === "TAG" ? "spanning" : "empty");
    let survivors = firstStep(grammar, trees, lattice, wordOf, "none");
    for (const filter of feet === "empty" ? this.filters.slice(0, 1) : this.filters)
      survivors &&= firstStep(grammar, trees, lattice, wordOf, filter);
    const chart =
      survivors && new WrittenChart({ grammar, probabilities, trees, lattice, wordOf, survivors, feet, allows });
    const sums = chart?.fill();
    return chart && sums && { chart, sums };
  }

  private analysisOf(lattice: Lattice, filled: Filled | undefined, withSpans: () => Filled | undefined): Analysis {
    if (!filled) return NO_PARSE;
    const read = (path: Path): Parse => readPath(filled.chart, path, lattice, this.grammar.probabilities);
    let spanning: Filled | undefined;
    return {
      best: read(filled.sums.path() as Path),
      logProb: filled.sums.total,
      entropy: () => filled.sums.entropy(),
      kBest: (k) =>
        distinctBest(
          filled.sums,
          k,
          read,
          (parse) => `${parse.tokens.map(({ word }) => word).join(" ")}\n${readingKey(parse)}`,
        ),
      posterior(span, label) {
        const { chart, sums } = (spanning ??= withSpans() as Filled);
        const own = chart.items.filter(
          ({ node, stage, start, end }) =>
            stage === Stage.Bottom &&
            node.role === "inner" &&
            start === span.start &&
            end === span.end &&
            node.label === (label ?? node.label),
        );
        return Math.min(
          1,
          own.reduce((sum, { id }) => sum + sums.posteriors.nodes[id], 0),
        );
      },
    };
  }

  /** The best first. An unfinished tree gets those that do not cross it. */
  private derivationsOf(tree: Sentence): Parse[] {
    refuseIfTooLong(this, tree);
    const exact = isFinished(tree) && tree.brackets.every(({ label }) => label !== UNDECIDED);
    const nodes = new Set([
      ...tree.brackets.map(({ start, end, label }) => `${start} ${end} ${label}`),
      ...tree.tokens.map(({ tag }, at) => `${at} ${at + 1} ${tag}`),
    ]);
    const lattice = latticeOf(tree.tokens);
    const filled = exact
      ? this.fill(
          lattice,
          "spanning",
          ({ label, role }, start, end) => role === "foot" || start === end || nodes.has(`${start} ${end} ${label}`),
        )
      : this.fillFor(tree);
    const parses: Parse[] = [];
    for (let rank = 0, path; filled && rank < MOST_DERIVATIONS && (path = filled.sums.path(rank)); rank++)
      parses.push(readPath(filled.chart, path, lattice, this.grammar.probabilities));
    return parses.filter((parse) => !exact || readingKey(parse) === readingKey(tree));
  }
}

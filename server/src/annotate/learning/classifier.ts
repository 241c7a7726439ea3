// The classifier of one question. The corpus's counts under each clue name the options and lend each some features, and
// the question's own features do the rest. Counts are stacked: a tree is always weighed by the other folds' counts.
import { argmax } from "../../statistics/argmax";
import { mixHashes } from "../../statistics/hashing";
import { type Candidate, type LogLinearExample, Outcomes, probabilitiesOf } from "../../statistics/logLinear";
import type { Random } from "../../statistics/random";
import { byFrequency, Numbering, tally } from "../../treebank/counting";
import { appendTo } from "../../treebank/multimap";
import { CountBuilder, countIn, type CountParameters, type Tally, tallyOf } from "./corpusCounts";
import type { Teaching } from "./decision";
import { type FoldWeights, trainOnFolds, weightsFor } from "./foldWeights";
import type { AnswerParts, Site, SiteQuestion } from "./question";
import type { FoldedTree } from "./teachingTrees";
import type { WorkingTree } from "./workingTree";

export interface ClassifierParameters {
  /** The commonest first. */
  answers: string[];
  /** Each answer's share of all sites. */
  shares: number[];
  counts: CountParameters;
  weights: FoldWeights;
  /** For pairs of answers, as `pairOf` names them: how often in a thousand training trees one was taken for the other. */
  confusions: [pair: string, rate: number][];
}

/** What a classifier makes of a site. The annotator's answer is always among the options. */
export interface Opinion<SomeSite extends Site = Site> {
  site: SomeSite;
  options: string[];
  probabilities: number[];
}

const OPTIONS_FROM_FIRST_CLUE = 6;
const OPTIONS_FROM_A_CLUE = 2;
/** The categories of this many options are also offered with their commonest runs. */
const CATEGORIES_VARIED = 2;
const RUNS_OF_A_CATEGORY = 4;
/** An answer with less than this share of a setting is no option for it. */
const LEAST_SHARE = 0.002;

/** A site whose first clue has this many uses, all alike, teaches little, so only a share of those are examples. */
const SETTLED_USES = 20;
/** An answer with this share of that many uses needs no further look. */
const USUAL_SHARE = 0.98;
const SETTLED_SHARE_TAUGHT = 0.1;

export class Classifier<SomeSite extends Site> {
  private readonly answers: Numbering;
  /** For each answer, the numbers of its category and of its run. Both are numbered together, and are its columns. */
  private readonly parts: [category: number, run: number][];
  private readonly answersOfCategory = new Map<number, number[]>();
  private readonly confusions: Map<string, number>;
  /** Scratch, all zeros between uses: one setting's counts by answer, and by part. */
  private readonly countsByAnswer: Float32Array;
  private readonly countsByPart: Float32Array;

  constructor(
    readonly question: SiteQuestion<SomeSite>,
    private readonly parameters: ClassifierParameters,
    private readonly version: number,
  ) {
    const partNumbers = new Numbering();
    this.answers = new Numbering(parameters.answers);
    // The last stands for any answer that the corpus lacks.
    this.parts = [...parameters.answers, "\n"].map((answer) => {
      const { category, run } = partsOf(question, answer);
      return [partNumbers.add(`category ${category}`), partNumbers.add(`run ${run}`)];
    });
    parameters.answers.forEach((_, answer) => appendTo(this.answersOfCategory, this.parts[answer][0], answer));
    this.confusions = new Map(parameters.confusions);
    this.countsByAnswer = new Float32Array(this.parts.length);
    this.countsByPart = new Float32Array(partNumbers.names.length);
  }

  /** `fold` is that of a training sentence. There is no opinion where the corpus has nearly always done as the annotator has. */
  opinionOn(site: SomeSite, fold: number | undefined): Opinion<SomeSite> | undefined {
    const given = this.answers.find(site.answer) ?? this.answers.names.length;
    const first = this.tallyFor(site, 0, fold);
    if (first.total >= SETTLED_USES && countIn(first, given) >= USUAL_SHARE * first.total) return undefined;
    const tallies = this.talliesFor(site, first, fold);
    const options = this.optionsFrom(tallies);
    if (!options.includes(given)) options.push(given);
    if (options.length === 1) return undefined;
    const weights = weightsFor(this.parameters.weights, fold);
    return {
      site,
      options: options.map((option) => (option === given ? site.answer : this.answers.names[option])),
      probabilities: probabilitiesOf(weights, [this.questionOf(site, tallies, options).candidate]),
    };
  }

  /** The share of all sites whose answer passes the test. */
  shareOf(passes: (answer: string) => boolean): number {
    const { answers, shares } = this.parameters;
    return shares.reduce((sum, share, answer) => (passes(answers[answer]) ? sum + share : sum), 0);
  }

  /** How often in a thousand trees it takes one of these answers for the other. */
  confusionOf(first: string, second: string): number {
    return this.confusions.get(pairOf(this.question, first, second)) ?? 0;
  }

  /** Under one clue, how often the whole corpus gives an answer that passes the test, and how often any. */
  usesAt(site: SomeSite, clue: number, passes: (answer: string) => boolean): { count: number; total: number } {
    const { answers, counts, total } = this.tallyFor(site, clue, undefined);
    const passing = counts.filter((_, index) => passes(this.answers.names[answers[index]]));
    return { count: passing.reduce((sum, count) => sum + count, 0), total };
  }

  /** An answer that is not among the options teaches nothing: to add it would teach that the odd one out is right. */
  exampleOf(site: SomeSite, fold: number, random: Random): PackedExample | undefined {
    const first = this.tallyFor(site, 0, fold);
    if (isSettled(first) && random() > SETTLED_SHARE_TAUGHT) return undefined;
    const tallies = this.talliesFor(site, first, fold);
    const options = this.optionsFrom(tallies);
    const answer = options.indexOf(this.answers.find(site.answer) ?? -1);
    if (answer < 0 || options.length === 1) return undefined;
    return new PackedExample(this.questionOf(site, tallies, options), answer);
  }

  private tallyFor(site: SomeSite, clue: number, fold: number | undefined): Tally {
    return tallyOf(this.parameters.counts, settingOf(this.question, site, clue), fold);
  }

  private talliesFor(site: SomeSite, first: Tally, fold: number | undefined): Tally[] {
    return this.question.clues.map((_, clue) => (clue === 0 ? first : this.tallyFor(site, clue, fold)));
  }

  private optionsFrom(tallies: Tally[]): number[] {
    const options: number[] = [];
    const offer = (answer: number): void => {
      if (!options.includes(answer)) options.push(answer);
    };
    tallies.forEach(({ answers, counts, total }, clue) => {
      const most = Math.min(answers.length, clue === 0 ? OPTIONS_FROM_FIRST_CLUE : OPTIONS_FROM_A_CLUE);
      for (let rank = 0; rank < most; rank++) if (counts[rank] >= LEAST_SHARE * total) offer(answers[rank]);
    });
    const categories = [...new Set(options.map((option) => this.parts[option][0]))];
    for (const category of categories.slice(0, CATEGORIES_VARIED))
      this.answersOfCategory.get(category)?.slice(0, RUNS_OF_A_CATEGORY).forEach(offer);
    return options;
  }

  private questionOf(site: SomeSite, tallies: Tally[], options: number[]): PackedQuestion {
    const { clues } = this.question;
    const { countsByAnswer, countsByPart, parts } = this;
    const slots = clues.length + 2 * clues.filter(({ countsParts }) => countsParts).length;
    const levels = new Uint8Array(slots * options.length);
    let slot = 0;
    const addSlot = (total: number, countOf: (option: number) => number): void => {
      for (let index = 0; index < options.length; index++) {
        const count = countOf(options[index]);
        levels[index * slots + slot] = levelOf(count) * LEVELS + levelOf(total - count);
      }
      slot++;
    };
    tallies.forEach(({ answers, counts, total }, clue) => {
      for (let rank = 0; rank < answers.length; rank++) {
        const answer = answers[rank];
        countsByAnswer[answer] = counts[rank];
        countsByPart[parts[answer][0]] += counts[rank];
        countsByPart[parts[answer][1]] += counts[rank];
      }
      addSlot(total, (option) => countsByAnswer[option]);
      if (clues[clue].countsParts) {
        addSlot(total, (option) => countsByPart[parts[option][0]]);
        addSlot(total, (option) => countsByPart[parts[option][1]]);
      }
      for (const answer of answers) {
        countsByAnswer[answer] = 0;
        countsByPart[parts[answer][0]] = 0;
        countsByPart[parts[answer][1]] = 0;
      }
    });
    return new PackedQuestion(
      Int32Array.from(this.question.featuresOf(site, this.version).hashes),
      options,
      parts,
      levels,
    );
  }
}

function settingOf<SomeSite extends Site>({ clues }: SiteQuestion<SomeSite>, site: SomeSite, clue: number): number {
  return mixHashes(clues[clue].settingOf(site), clue);
}

function partsOf(question: Pick<SiteQuestion, "partsOf">, answer: string): AnswerParts {
  return question.partsOf?.(answer) ?? { category: "", run: answer };
}

function pairOf<SomeSite extends Site>(question: SiteQuestion<SomeSite>, first: string, second: string): string {
  const categories = [first, second].map((answer) => partsOf(question, answer).category);
  const names = question.confusesCategories && categories[0] !== categories[1] ? categories : [first, second];
  return names.sort().join("\n");
}

function isSettled({ answers, total }: Tally): boolean {
  return answers.length === 1 && total >= SETTLED_USES;
}

/** Counts are told apart by their order of magnitude: under a half, 1, 2, up to 5, 13, 40, 150, 1,000, and more. */
const LEVEL_LIMITS = [0.4, 1.4, 2.5, 5.5, 13.5, 40, 150, 1000];
const LEVELS = LEVEL_LIMITS.length + 1;

function levelOf(count: number): number {
  let level = 0;
  while (count > LEVEL_LIMITS[level]) level++;
  return level;
}

/** A site and its options in little memory, since training holds hundreds of thousands. */
class PackedQuestion {
  constructor(
    private readonly features: Int32Array,
    readonly options: number[],
    private readonly parts: number[][],
    /** For each option and each count that bears on it, the levels of the uses for it and against it. */
    private readonly levels: Uint8Array,
  ) {}

  get candidate(): Candidate {
    const outcomes = new Outcomes(this.options.map((option) => this.parts[option]));
    return { features: this.features, outcomes, levels: this.levels };
  }
}

class PackedExample implements LogLinearExample {
  constructor(
    readonly packed: PackedQuestion,
    readonly answer: number,
  ) {}

  get candidates(): Candidate[] {
    return [this.packed.candidate];
  }
}

/** `obscure` is called on each tree once its answers are counted and noted. It may hide some of it from the features. */
export function learnClassifier<SomeSite extends Site>(
  question: SiteQuestion<SomeSite> & { version: number },
  trees: FoldedTree[],
  { foldModels, random }: Teaching,
  obscure?: (tree: WorkingTree) => void,
): ClassifierParameters | undefined {
  const sites = trees.map(({ tree }) => question.sitesIn(tree));
  const allSites = sites.flat();
  const uses = tally(allSites.map(({ answer }) => answer));
  const answers = new Numbering(byFrequency(uses));
  if (answers.names.length < 2) return undefined;
  const builder = new CountBuilder();
  trees.forEach(({ fold }, index) => {
    for (const site of sites[index])
      question.clues.forEach((_, clue) => builder.add(settingOf(question, site, clue), answers.add(site.answer), fold));
  });
  const shares = answers.names.map((answer) => rounded((uses.get(answer) ?? 0) / allSites.length));
  const counted = { answers: answers.names, shares, counts: builder.pack() };
  const untrained = new Classifier(question, { ...counted, weights: [], confusions: [] }, question.version);
  const examples = trees.map(({ tree, fold }, index) => {
    obscure?.(tree);
    return { fold, examples: sites[index].flatMap((site) => untrained.exampleOf(site, fold, random) ?? []) };
  });
  const weights = trainOnFolds(examples, foldModels, random);
  const confused = examples.flatMap(({ fold, examples: ofTree }) =>
    ofTree.flatMap(({ candidates, packed: { options }, answer }) => {
      const chosen = argmax(probabilitiesOf(weightsFor(weights, fold), candidates));
      return chosen === answer
        ? []
        : [pairOf(question, answers.names[options[chosen]], answers.names[options[answer]])];
    }),
  );
  // A pair's first confusion may be the very slip that is to be flagged, so it does not count.
  const recurring = [...tally(confused)].filter(([, count]) => count > 1);
  const confusions = recurring.map(([pair, count]): [string, number] => [
    pair,
    rounded((1000 * (count - 1)) / trees.length),
  ]);
  return { ...counted, weights, confusions };
}

function rounded(value: number): number {
  return Number(value.toPrecision(3));
}

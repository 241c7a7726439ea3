// Chooses each phrase's function tags from the finished brackets around it, from the top down and from left to right.
// The approach is that of Gabbard, Kulick and Marcus (2006), with one classifier for all categories.
import type { FunctionOdds, TraitSource } from "../../grammar/model";
import { argmax } from "../../statistics/argmax";
import { Features, mixHashes } from "../../statistics/hashing";
import {
  type LogLinearExample,
  type LogLinearWeights,
  Outcomes,
  probabilitiesOf,
  trainLogLinear,
} from "../../statistics/logLinear";
import type { Random } from "../../statistics/random";
import { byFrequency, Numbering, tally } from "../../treebank/counting";
import type { Dialect } from "../../treebank/dialects/dialect";
import { isPunctuationTag, parseLabel, printLabel } from "../../treebank/dialects/labels";
import type { Tree } from "../../treebank/tree";
import type { Completion, Decider, Decision } from "../learning/decision";
import { distinct, MOST_SISTERS, roles, sequenceOf, setOf, wordsUnder, withTraits } from "../learning/surroundings";
import { hasFunctionTags, treesThatTeach } from "../learning/teachingTrees";
import { ABSENT, type WorkingNode, WorkingTree } from "../learning/workingTree";

interface FunctionParameters {
  /** For each category, the runs of function tags that it takes, such as "LOC-PRD". The first is always "". */
  runs: [category: string, runs: string[]][];
  weights: LogLinearWeights;
  /** The function tags that the corpus all but never gives to two sisters, such as SBJ. */
  singleTags?: string[];
}

/** A run that is rarer than this with its category is never proposed. */
const LEAST_USES = 2;
const MOST_WORDS = 8;
/** A tag is single if so many phrases have a daughter with it, and under this share of them have two. */
const LEAST_MOTHERS = 30;
const MOST_SHARE_WITH_TWO = 0.005;

/** The least probability that the parser is taken to give any run. */
const LEAST_ODDS = 1e-3;
/** The tree almost never overrules a parser that is this sure, as it is of most phrases, so the tree is not asked. */
const SURE_ODDS = 0.995;
/** A label that the annotator wrote gets function tags only if it is this sure to need some. */
const SURELY_HAS_FUNCTIONS = 0.8;

export const functionDecision: Decision<FunctionParameters, FunctionTagger> = {
  name: "functions",
  version: 1,
  isInherited: "if shown",
  learn({ files, random, traitsOf }) {
    const trees = treesThatTeach(files, hasFunctionTags);
    return trees.length > 0 ? learnFunctionTags(trees, random, traitsOf) : undefined;
  },
  open: (learned) => new FunctionTagger(learned),
};

class FunctionTagger implements Decider {
  private readonly choices = new Map<string, { runs: string[]; outcomes: Outcomes }>();

  constructor(private readonly parameters: FunctionParameters) {
    for (const [category, runs] of parameters.runs) this.choices.set(category, { runs, outcomes: outcomesOf(runs) });
  }

  complete({ working, parsed, without, dialect }: Completion): void {
    if (dialect.labels === "opaque") return;
    const nodes = working.nodes();
    for (const phrase of nodes) {
      const odds = parsed.get(phrase.node);
      if (phrase.role !== "phrase" || !phrase.parent || (!odds && without.includes("functions"))) continue;
      const { functions, chanceOfAny } = this.choose(phrase, odds);
      if (odds || chanceOfAny >= SURELY_HAS_FUNCTIONS) setFunctions(phrase, functions, dialect);
    }
    for (const { children } of nodes) if (children.length > 1) this.settleRivals(children, parsed, dialect);
  }

  /** Of sisters with one single tag, the annotator's keeps it, or else the one that is worst off without it. */
  private settleRivals(sisters: WorkingNode[], parsed: Completion["parsed"], dialect: Dialect): void {
    const { singleTags = [] } = this.parameters;
    const singlesIn = (run: string): string[] => tagsOf(run).filter((tag) => singleTags.includes(tag));
    const phrases = sisters.filter(({ role, functions }) => role !== "word" && functions !== "");
    if (phrases.length < 2) return;
    for (const tag of new Set(phrases.flatMap(({ functions }) => singlesIn(functions)))) {
      const holders = phrases.filter(({ functions }) => tagsOf(functions).includes(tag));
      if (holders.length < 2) continue;
      const fallbacks = holders
        .filter(({ node }) => parsed.has(node))
        .map((phrase) => {
          const taken = [tag, ...phrases.flatMap((other) => (other === phrase ? [] : singlesIn(other.functions)))];
          const odds = parsed.get(phrase.node);
          // A run that the annotator has chosen in the panel leaves no odds for any other.
          const isFree = (run: string): boolean =>
            odds?.(run) !== 0 && !tagsOf(run).some((other) => taken.includes(other));
          const free = this.chancesOf(phrase, odds).filter(({ run }) => isFree(run));
          return { phrase, ...(free[argmax(free.map(({ chance }) => chance))] ?? { run: "", chance: 0 }) };
        });
      fallbacks.sort((a, b) => b.chance - a.chance);
      for (const { phrase, run } of fallbacks.slice(0, holders.length - 1)) setFunctions(phrase, run, dialect);
    }
  }

  /** The likeliest run for the phrase, and the probability that it has any. */
  private choose(phrase: WorkingNode, parserOdds?: FunctionOdds): { functions: string; chanceOfAny: number } {
    const choice = this.choices.get(phrase.categoryName);
    if (!choice) return { functions: phrase.functions, chanceOfAny: 0 };
    const { runs } = choice;
    // A parser that has been taught since, or went on from another, may know a run that this classifier does not.
    if (parserOdds && !runs.includes(phrase.functions)) return { functions: phrase.functions, chanceOfAny: 1 };
    const sureRun = parserOdds && runs.find((run) => parserOdds(run) > SURE_ODDS);
    if (sureRun !== undefined) return { functions: sureRun, chanceOfAny: sureRun === "" ? 0 : 1 };
    const chances = this.chancesOf(phrase, parserOdds);
    const best = chances[argmax(chances.map(({ chance }) => chance))];
    return { functions: best.run, chanceOfAny: 1 - chances[0].chance };
  }

  /** Of each run that its category takes, the empty one first. */
  chancesOf(phrase: WorkingNode, parserOdds?: FunctionOdds): { run: string; chance: number }[] {
    const choice = this.choices.get(phrase.categoryName);
    if (!choice) return [];
    const { runs, outcomes } = choice;
    const fromTree = probabilitiesOf(this.parameters.weights, [
      { features: functionFeatures(phrase).hashes, outcomes },
    ]);
    const weights = fromTree.map(
      (probability, index) => probability * Math.max(LEAST_ODDS, parserOdds?.(runs[index]) ?? 1),
    );
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    return runs.map((run, index) => ({ run, chance: weights[index] / total }));
  }
}

/** A run has a column of its own, and one for each of its tags. */
function outcomesOf(runs: string[]): Outcomes {
  const columns = new Numbering();
  return new Outcomes(runs.map((run) => [...new Set([run, ...run.split("-")])].map((name) => columns.add(name))));
}

function learnFunctionTags(trees: Tree[], random: Random, traitsOf?: TraitSource): FunctionParameters {
  const phrases = trees.flatMap((tree) =>
    new WorkingTree(tree, traitsOf).nodes().filter(({ role, parent }) => role === "phrase" && parent),
  );
  const runsByCategory = new Map<string, string[]>();
  const keys = phrases.map(({ categoryName, functions }) => `${categoryName} ${functions}`);
  for (const key of byFrequency(tally(keys), LEAST_USES)) {
    const [category, run] = key.split(" ");
    if (run !== "") runsByCategory.set(category, [...(runsByCategory.get(category) ?? [""]), run]);
  }
  const outcomes = new Map(Array.from(runsByCategory, ([category, runs]) => [category, outcomesOf(runs)]));
  const examples: LogLinearExample[] = [];
  for (const phrase of phrases) {
    const answer = runsByCategory.get(phrase.categoryName)?.indexOf(phrase.functions) ?? -1;
    if (answer < 0) continue;
    const features = Int32Array.from(functionFeatures(phrase).hashes);
    examples.push({ candidates: [{ features, outcomes: outcomes.get(phrase.categoryName) as Outcomes }], answer });
  }
  return { runs: [...runsByCategory], weights: trainLogLinear(examples, random), singleTags: singleTagsAmong(phrases) };
}

function singleTagsAmong(phrases: WorkingNode[]): string[] {
  const withOne = new Map<string, number>();
  const withTwo = new Map<string, number>();
  for (const { children } of phrases) {
    const uses = tally(children.flatMap(({ role, functions }) => (role === "phrase" ? tagsOf(functions) : [])));
    tally(uses.keys(), withOne);
    tally(
      [...uses.keys()].filter((tag) => uses.get(tag) !== 1),
      withTwo,
    );
  }
  return byFrequency(withOne, LEAST_MOTHERS).filter(
    (tag) => (withTwo.get(tag) ?? 0) < MOST_SHARE_WITH_TWO * (withOne.get(tag) ?? 0),
  );
}

export function tagsOf(run: string): string[] {
  return run === "" ? [] : run.split("-");
}

/** Its indices stay. */
export function setFunctions(phrase: WorkingNode, run: string, dialect: Dialect): void {
  phrase.setLabel(phrase.categoryName, run);
  const parts = parseLabel(phrase.node.label, dialect);
  phrase.node.label = printLabel({ ...parts, functions: tagsOf(run) });
}

/** The function tags of its ancestors and of its sisters to the left are already decided. */
function functionFeatures(node: WorkingNode): Features {
  const { mother, category, first, last, firstHead, lastHead, governor, children } = node;
  const overt = mother.children.filter(({ role }) => role !== "empty");
  const place = overt.indexOf(node);
  const before = overt.slice(0, place).reverse();
  const after = overt.slice(place + 1);
  const [left = ABSENT, farLeft = ABSENT] = before;
  const [right = ABSENT, farRight = ABSENT] = after;
  const daughters = children.filter(({ role }) => role !== "empty");
  const object = daughters.find(({ role }) => role === "phrase") ?? ABSENT;
  const where = mixHashes(category, mother.category);
  const nounCase = lastHead.functionsHash;
  const decided = setOf(roles(before.filter(({ functions }) => functions !== "")));
  const verbs = overt.filter(({ role }) => role === "word");
  const features = new Features();
  features.add(category).add(where).add(category, mother.label).add(category, mother.label, mother.mother.label);
  features.add(where, left.label).add(where, right.category).add(where, left.category, right.category);
  features.add(where, left.label, farLeft.label).add(where, right.category, farRight.category);
  features.add(where, sequenceOf(overt, "category"), place).add(category, sequenceOf(daughters, "category"));
  features.add(where, sequenceOf(daughters, "category")).add(where, sizeClass(node.wordCount)).add(where, decided);
  features
    .add(category, first.word)
    .add(where, first.word)
    .add(where, first.label)
    .add(category, last.word)
    .add(where, last.label);
  features
    .add(category, lastHead.word)
    .add(where, lastHead.word)
    .add(where, lastHead.label)
    .add(where, lastHead.ending);
  features.add(category, firstHead.word, object.lastHead.word).add(category, firstHead.word, object.lastHead.label);
  features
    .add(category, object.lastHead.word)
    .add(category, first.word, first.after?.word)
    .add(where, object.first.label);
  features.add(category, governor.word).add(where, governor.word, first.word).add(where, governor.label, first.word);
  features
    .add(where, governor.word, left.category)
    .add(where, governor.word, object.first.label)
    .add(where, first.word, left.category);
  features
    .add(where, first.before?.word)
    .add(where, last.after?.word)
    .add(where, first.before?.label, last.after?.label);
  features
    .add(where, nounCase, decided)
    .add(category, nounCase, mother.label, left.category)
    .add(where, nounCase, right.category);
  features
    .add(where, left.category, left.first.word)
    .add(where, right.category, right.first.word, right.lastHead.label);
  features.addEach(distinct(before, "label"), where).addEach(distinct(after, "category"), where);
  features
    .addEach(distinct(verbs, "word"), mixHashes(where, nounCase))
    .addEach(distinct(verbs, "label"), mixHashes(where, nounCase));
  features.addEach(
    after.map((sister) => mixHashes(sister.category, sister.lastHead.functionsHash)).slice(0, MOST_SISTERS),
    mixHashes(where, nounCase),
  );
  features.addEach(distinct(daughters, "word"), category).addEach(distinct(daughters, "category"), where);
  features.addEach(distinct(object.children, "word"), category);
  const noun = object === ABSENT ? lastHead : object.lastHead;
  const mainVerb =
    mother.children.findLast((sister) => sister.role === "word" && !isPunctuationTag(sister.categoryName)) ?? ABSENT;
  const side = Math.sign(overt.indexOf(mainVerb) - place);
  features
    .add(category, noun.ending, first.word)
    .add(where, governor.ending, first.word)
    .add(where, governor.word, noun.word);
  features.add(where, first.word, noun.label, governor.label).add(where, governor.word, nounCase, left.category);
  features
    .add(where, right.category, right.firstHead.word)
    .add(where, left.lastHead.word)
    .add(where, last.word, last.after?.word);
  features
    .add(where, mother.first.word, mother.mother.category)
    .add(category, first.word, sizeClass(node.wordCount), left.category);
  features
    .add(where, mainVerb.word)
    .add(where, mainVerb.word, nounCase, side)
    .add(where, mainVerb.label, nounCase, decided);
  features.addEach(
    wordsUnder(node, MOST_WORDS).map(({ word }) => word),
    category,
  );
  return withTraits(features, [first, category], [noun, category], [governor, where]);
}

function sizeClass(count: number): number {
  return count < 4 ? count : 2 + Math.floor(Math.log2(count));
}

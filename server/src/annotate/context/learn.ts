// Learns what the rest of a tree implies for each of its labels, empty elements and indices. The parts are independent,
// so they can be learned side by side.
import type { Random } from "../../neural/random";
import { sentenceOf } from "../../treebank/sentence";
import type { Tree } from "../../treebank/tree";
import { foldOf } from "../folds";
import { EmptyInventory, takeInventoryOfEmpties } from "../whole/inventory";
import { hasEmpties, hasFunctionTags, treesThatTeach } from "../whole/learn";
import { antecedentExamplesOf } from "../whole/learnEmpties";
import { WorkingTree } from "../whole/workingTree";
import { learnBracketing } from "./bracketing";
import { caseDecision } from "./caseDecision";
import { type ClassifierParameters, type FoldedTree, learnClassifier } from "./classifier";
import { emptyDecision } from "./emptyDecision";
import { type FoldWeights, trainOnFolds } from "./foldWeights";
import { labelDecision } from "./labelDecision";
import { countLemmas, type LemmaCounts } from "./lemmaCounts";
import { tagDecision } from "./tagDecision";
import { learnVariation, type VariationParameters } from "./variation";

/** A part is absent where the corpus has nothing to teach it. */
export interface ContextParameters {
  tags?: ClassifierParameters;
  cases?: ClassifierParameters;
  labels?: ClassifierParameters;
  empties?: ClassifierParameters;
  antecedents?: { linkedSorts: string[]; weights: FoldWeights };
  lemmas?: LemmaCounts;
  /** For a corpus with lemmas: its tags and cases, learned again with the lemmas hidden. */
  withoutLemmas?: Pick<ContextParameters, "tags" | "cases">;
  bracketing?: FoldWeights;
  variation?: VariationParameters;
  /** Set if all this is from the model that training started from. No fold of the corpus is in it to be left out. */
  isInherited?: boolean;
}

/** `files` holds the finished trees of each file, in order. */
type ContextLearner = (files: Tree[][], foldModels: number, random: Random) => ContextParameters;

/** The slowest first. */
export const CONTEXT_LEARNERS: Record<string, ContextLearner> = {
  words(files, foldModels, random) {
    const trees = folded(files.flat());
    return { lemmas: countLemmas(trees), ...learnTagsAndCases(trees, foldModels, random) };
  },
  wordsWithoutLemmas(files, foldModels, random) {
    if (!files.flat().some(hasLemmas)) return {};
    const trees = folded(files.flat());
    for (const { tree } of trees) tree.hideLemmas();
    return { withoutLemmas: learnTagsAndCases(trees, foldModels, random) };
  },
  phrases(files, foldModels, random) {
    const withFunctions = treesThatTeach(files, hasFunctionTags);
    const trees = folded(withFunctions.length > 0 ? withFunctions : files.flat());
    return { labels: learnClassifier(labelDecision, trees, { foldModels, random, obscure: sometimesBare(random) }) };
  },
  brackets(files, foldModels, random) {
    const sentences = files.flat().map(sentenceOf);
    const trees = sentences.map((sentence) => ({ sentence, fold: foldOf(sentence.tokens) }));
    return { bracketing: learnBracketing(trees, foldModels, random), variation: learnVariation(trees) };
  },
  empties(files, foldModels, random) {
    const trees = folded(treesThatTeach(files, hasEmpties));
    const empties = learnClassifier(emptyDecision, trees, { foldModels, random });
    const inventory = new EmptyInventory(takeInventoryOfEmpties(trees.map(({ tree }) => tree)));
    const { linkedSorts } = inventory.parameters;
    if (linkedSorts.length === 0) return { empties };
    const examples = trees.map(({ tree, fold }) => ({ fold, examples: antecedentExamplesOf(tree, inventory) }));
    return { empties, antecedents: { linkedSorts, weights: trainOnFolds(examples, foldModels, random) } };
  },
};

function hasLemmas(tree: Tree): boolean {
  return tree.dialect.lemmas !== "none" && new WorkingTree(tree).hasLemmas();
}

function learnTagsAndCases(trees: FoldedTree[], foldModels: number, random: Random): ContextParameters {
  return {
    cases: learnClassifier(caseDecision, trees, { foldModels, random }),
    tags: learnClassifier(tagDecision, trees, { foldModels, random, obscure: sometimesBare(random) }),
  };
}

/** For a model that never leaves a fold out: which folds each count came from need not be stored. */
export function withoutFolds(parameters: ContextParameters): ContextParameters {
  const { tags, cases, labels, empties, lemmas, variation } = parameters;
  for (const part of [tags, cases, labels, empties, lemmas, variation]) part?.counts.folds.fill(-1);
  if (parameters.withoutLemmas) withoutFolds(parameters.withoutLemmas);
  return parameters;
}

function folded(trees: Tree[]): FoldedTree[] {
  return trees.map((real) => {
    const tree = new WorkingTree(real);
    return { tree, fold: foldOf(tree.words.map(({ text }) => ({ word: text }))) };
  });
}

const SHARE_BARE = 0.1;

/** Some trees are seen without their function tags and empty elements, since some files are annotated without them. */
function sometimesBare(random: Random): (tree: WorkingTree) => void {
  return (tree) => {
    if (random() >= SHARE_BARE) return;
    for (const phrase of tree.nodes().filter(({ role }) => role === "phrase")) {
      phrase.setLabel(phrase.categoryName, "");
      phrase.children = phrase.children.filter(({ role }) => role !== "empty");
      phrase.dependents = [];
    }
  };
}

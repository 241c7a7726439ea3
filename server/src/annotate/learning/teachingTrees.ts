// The trees that a decision learns from. A layer is learned only from the files that show it.
import type { TraitSource } from "../../grammar/model";
import type { Random } from "../../statistics/random";
import { parseLabel } from "../../treebank/dialects/labels";
import { type Sentence, sentenceOf } from "../../treebank/sentence";
import { type Brackets, nodesOf, type Tree } from "../../treebank/tree";
import { foldOf } from "../folds";
import { WorkingTree } from "./workingTree";

/** A run of trees without a thing is from another source if chance would give it less often than this. */
const LEAST_CHANCE_OF_A_RUN = 1e-9;

/**
 * The trees whose lack of a thing means that it is not there, rather than that nobody annotated it. That rules out a
 * file that never has it, and a long run without it in a file that was put together from several.
 */
export function treesThatTeach(files: Tree[][], hasIt: (tree: Tree) => boolean): Tree[] {
  const showing = new Set(files.flat().filter(hasIt));
  const annotated = files.filter((trees) => trees.some((tree) => showing.has(tree)));
  const runs = annotated.flatMap((trees) => runsOf(trees, showing));
  // The median run is not stretched by the long ones, as the mean would be.
  const lengths = runs.map(({ length }) => length).sort((a, b) => a - b);
  const chanceOfLack = 0.5 ** (1 / Math.max(1, lengths[lengths.length >> 1] ?? 1));
  return runs.flatMap((run) =>
    chanceOfLack ** run.length < LEAST_CHANCE_OF_A_RUN ? run.filter((tree) => showing.has(tree)) : run,
  );
}

/** Each run ends with a tree that has the thing, or with the file. */
function runsOf(trees: Tree[], showing: Set<Tree>): Tree[][] {
  const runs: Tree[][] = [[]];
  for (const tree of trees) {
    runs[runs.length - 1].push(tree);
    if (showing.has(tree)) runs.push([]);
  }
  return runs.filter(({ length }) => length > 0);
}

export function hasEmpties({ root }: Brackets): boolean {
  return nodesOf(root).some(({ kind }) => kind === "empty");
}

export function hasFunctionTags({ root, dialect }: Brackets): boolean {
  return nodesOf(root).some(({ kind, label }) => kind === "phrase" && parseLabel(label, dialect).functions.length > 0);
}

export function hasLemmas(tree: Tree): boolean {
  return tree.dialect.lemmas !== "none" && new WorkingTree(tree).hasLemmas();
}

export interface FoldedTree {
  tree: WorkingTree;
  fold: number;
}

export function folded(trees: Tree[], traitsOf?: TraitSource): FoldedTree[] {
  return trees.map((real) => {
    const tree = new WorkingTree(real, traitsOf);
    return { tree, fold: foldOf(tree.words.map(({ text }) => ({ word: text }))) };
  });
}

const SHARE_BARE = 0.1;

/** Some trees are seen without their function tags and empty elements, since some files are annotated without them. */
export function sometimesBare(random: Random): (tree: WorkingTree) => void {
  return (tree) => {
    if (random() >= SHARE_BARE) return;
    for (const phrase of tree.nodes().filter(({ role }) => role === "phrase")) {
      phrase.setLabel(phrase.categoryName, "");
      phrase.children = phrase.children.filter(({ role }) => role !== "empty");
      phrase.dependents = [];
    }
  };
}

export function foldedSentences(files: Tree[][]): { sentence: Sentence; fold: number }[] {
  const sentences = files.flat().map(sentenceOf);
  return sentences.map((sentence) => ({ sentence, fold: foldOf(sentence.tokens) }));
}

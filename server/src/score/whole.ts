// Scores what PARSEVAL leaves out: function tags, empty elements and their antecedents (Johnson 2002), lemmas, and
// the tree as a whole. Punctuation counts, and no labels are taken as equal.
import { sumOf } from "../treebank/counting";
import { sentenceOf } from "../treebank/sentence";
import { readTree } from "../treebank/syntax/reader";
import type { Tree } from "../treebank/tree";
import {
  bracketErrorsOf,
  type BracketScores,
  type Matching,
  matchingOf,
  type Percent,
  percent,
  pooled,
  scoresByLabel,
} from "./parseval";
import { type Fact, type WholeFacts, wholeFactsOf } from "./wholeFacts";

export interface TreePair {
  gold: Tree;
  /** Absent, or without words, for a failed parse. */
  test?: Tree;
  /** Makes both trees count as Penn historical ones, even if the gold tree's dialect is not. */
  isHistorical?: boolean;
}

/** A figure is null where neither side has what it measures. */
export interface WholeScores {
  /** F1 of phrases with their function tags. */
  withFunctions: Percent;
  /** F1 of empty elements, by category, kind and position. */
  empties: Percent;
  /** The same, where the antecedent must be right too. */
  antecedents: Percent;
  /** The share of the gold lemmas that are right. */
  lemmas: Percent;
  /** The share of trees that are right in all of phrases, function tags, tags, empty elements and antecedents. */
  exact: Percent;
  /** The commonest gold kind first. */
  emptyKinds: EmptyKindScores[];
}

export interface EmptyKindScores extends BracketScores {
  kind: string;
  /** F1 with antecedents. */
  antecedents: Percent;
}

/** What one pair adds to the scores. */
export interface WholeTreeScore {
  /** The number of overt words. */
  length: number;
  phrases: Matching;
  empties: Matching;
  antecedents: Matching;
  lemmas: number;
  rightLemmas: number;
  isExact: boolean;
}

const NO_FACTS: WholeFacts = { words: [], tags: [], lemmas: [], phrases: [], empties: [], antecedents: [] };

/** Pairs whose words differ are left out. In a failed parse, all that the gold tree has is missed. */
export function scoreWholeTrees(pairs: Iterable<TreePair>): WholeTreeScore[] {
  return Array.from(pairs, scorePair).filter((score) => score !== undefined);
}

function scorePair(pair: TreePair): WholeTreeScore | undefined {
  const gold = wholeFactsOf(inNotationOf(pair.gold, pair));
  if (gold.words.length === 0) return undefined;

  const goldWords = plainWordsOf(pair.gold);
  const testWords = pair.test ? plainWordsOf(pair.test) : [];
  const test = pair.test && testWords.length > 0 ? wholeFactsOf(inNotationOf(pair.test, pair)) : NO_FACTS;
  const failed = test === NO_FACTS;
  // A hyphenated word is cut differently with and without its lemma, so either reading of the words may show them equal.
  if (!failed && !areEqual(goldWords, testWords) && !areEqual(gold.words, test.words)) return undefined;

  const phrases = matchingOf(gold.phrases, test.phrases, isSameFact);
  const antecedents = matchingOf(gold.antecedents, test.antecedents, isSameFact);
  const lemmas = failed ? gold.lemmas : gold.lemmas.slice(0, test.lemmas.length);
  return {
    length: goldWords.length,
    phrases,
    empties: matchingOf(gold.empties, test.empties, isSameFact),
    antecedents,
    lemmas: lemmas.filter((lemma) => lemma !== "").length,
    rightLemmas: lemmas.filter((lemma, position) => lemma !== "" && lemma === test.lemmas[position]).length,
    isExact: areEqual(gold.tags, test.tags) && bracketErrorsOf(phrases) + bracketErrorsOf(antecedents) === 0,
  };
}

/** A short file may be too little to tell a dialect by, so both sides take the gold one's empty elements and lemmas. */
function inNotationOf(tree: Tree, { gold, isHistorical }: TreePair): Tree {
  const { dialect } = tree;
  const empties = isHistorical || gold.dialect.empties === "starred" ? "starred" : dialect.empties;
  const lemmas = dialect.lemmas === "none" && gold.dialect.lemmas === "dash" ? "dash" : dialect.lemmas;
  const isAsRead = empties === dialect.empties && lemmas === dialect.lemmas;
  return isAsRead ? tree : readTree(tree.text, { ...dialect, empties, lemmas });
}

function plainWordsOf(tree: Tree): string[] {
  return sentenceOf(tree).tokens.map(({ word }) => word);
}

function areEqual(a: string[], b: string[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

function isSameFact(a: Fact, b: Fact): boolean {
  return a.key === b.key;
}

/** Counts are summed over the trees before they are divided. */
export function summariseWholeTrees(scores: WholeTreeScore[]): WholeScores {
  const total = (count: "lemmas" | "rightLemmas"): number => sumOf(scores, (score) => score[count]);
  const empties = scores.map((score) => score.empties);
  const antecedents = scores.map((score) => score.antecedents);
  const f1WithAntecedents = new Map(scoresByLabel(antecedents).map(({ label, f1 }) => [label, f1]));
  return {
    withFunctions: pooled(scores.map((score) => score.phrases)).f1,
    empties: pooled(empties).f1,
    antecedents: pooled(antecedents).f1,
    lemmas: percent(total("rightLemmas"), total("lemmas")),
    exact: percent(scores.filter((score) => score.isExact).length, scores.length),
    emptyKinds: scoresByLabel(empties).map(({ label: kind, ...figures }) => ({
      kind,
      ...figures,
      antecedents: f1WithAntecedents.get(kind) ?? null,
    })),
  };
}

// Scores what PARSEVAL leaves out: function tags, empty elements and their antecedents (Johnson 2002), lemmas, and
// the tree as a whole. Punctuation counts, and no labels are taken as equal.
import { sentenceOf } from "../treebank/sentence";
import { readTree } from "../treebank/syntax/reader";
import type { Tree } from "../treebank/tree";
import { type BracketScores, bracketScores, type Percent, percent } from "./parseval";
import { type EmptyFact, type WholeFacts, wholeFactsOf } from "./wholeFacts";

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

interface Counts {
  gold: number;
  test: number;
  matched: number;
}

interface EmptyCounts extends Counts {
  kind: string;
  matchedWithAntecedent: number;
}

/** What one pair adds to the scores. */
export interface WholeTreeScore {
  /** The number of overt words. */
  length: number;
  phrases: Counts;
  empties: EmptyCounts[];
  lemmas: number;
  rightLemmas: number;
  isExact: boolean;
}

const NO_FACTS: WholeFacts = { words: [], tags: [], lemmas: [], phrases: [], empties: [] };

/** Pairs whose words differ are left out. In a failed parse, all that the gold tree has is missed. */
export function scoreWholeTrees(pairs: Iterable<TreePair>): WholeTreeScore[] {
  const scores: WholeTreeScore[] = [];
  for (const pair of pairs) {
    const score = scorePair(pair);
    if (score) scores.push(score);
  }
  return scores;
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

  const phrases = countsOf(gold.phrases, test.phrases);
  const empties = emptyCountsOf(gold.empties, test.empties);
  const lemmas = failed ? gold.lemmas : gold.lemmas.slice(0, test.lemmas.length);
  return {
    length: goldWords.length,
    phrases,
    empties,
    lemmas: lemmas.filter((lemma) => lemma !== "").length,
    rightLemmas: lemmas.filter((lemma, position) => lemma !== "" && lemma === test.lemmas[position]).length,
    isExact: areEqual(gold.tags, test.tags) && isComplete(phrases) && empties.map(withAntecedents).every(isComplete),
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

/** Each test key matches once. */
function countsOf(gold: string[], test: string[]): Counts {
  const unmatched = new Map<string, number>();
  for (const key of test) unmatched.set(key, (unmatched.get(key) ?? 0) + 1);
  let matched = 0;
  for (const key of gold) {
    const left = unmatched.get(key) ?? 0;
    if (left > 0) matched++;
    unmatched.set(key, left - 1);
  }
  return { gold: gold.length, test: test.length, matched };
}

function emptyCountsOf(gold: EmptyFact[], test: EmptyFact[]): EmptyCounts[] {
  const kinds = new Set([...gold, ...test].map(({ kind }) => kind));
  return [...kinds].map((kind) => {
    const countsBy = (key: keyof EmptyFact): Counts => {
      const keysOf = (side: EmptyFact[]): string[] =>
        side.filter((empty) => empty.kind === kind).map((empty) => empty[key]);
      return countsOf(keysOf(gold), keysOf(test));
    };
    return { kind, ...countsBy("key"), matchedWithAntecedent: countsBy("keyWithAntecedent").matched };
  });
}

function withAntecedents({ gold, test, matchedWithAntecedent }: EmptyCounts): Counts {
  return { gold, test, matched: matchedWithAntecedent };
}

function isComplete({ gold, test, matched }: Counts): boolean {
  return matched === gold && matched === test;
}

/** Counts are summed over the trees before they are divided. */
export function summariseWholeTrees(scores: WholeTreeScore[]): WholeScores {
  const f1Of = (counts: Counts[]): Percent =>
    counts.some(({ gold, test }) => gold + test > 0) ? (pooled(counts).f1 ?? 0) : null;
  const empties = scores.flatMap((score) => score.empties);
  return {
    withFunctions: f1Of(scores.map((score) => score.phrases)),
    empties: f1Of(empties),
    antecedents: f1Of(empties.map(withAntecedents)),
    lemmas: percent(sumOf(scores, "rightLemmas"), sumOf(scores, "lemmas")),
    exact: percent(scores.filter((score) => score.isExact).length, scores.length),
    emptyKinds: scoresByKind(empties),
  };
}

function scoresByKind(empties: EmptyCounts[]): EmptyKindScores[] {
  const kinds = new Set(empties.map(({ kind }) => kind));
  const scores = [...kinds].map((kind) => {
    const counts = empties.filter((empty) => empty.kind === kind);
    return { kind, ...pooled(counts), antecedents: pooled(counts.map(withAntecedents)).f1 };
  });
  return scores.sort((a, b) => b.gold - a.gold);
}

function pooled(counts: Counts[]): BracketScores {
  return bracketScores(sumOf(counts, "gold"), sumOf(counts, "test"), sumOf(counts, "matched"));
}

function sumOf<Key extends string>(records: Record<Key, number>[], key: Key): number {
  return records.reduce((total, record) => total + record[key], 0);
}

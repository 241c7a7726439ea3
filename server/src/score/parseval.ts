// The PARSEVAL measures (bracket precision and recall, crossing brackets) as EVALB computes them. Our default departs
// from EVALB in deleting by the gold tags and counting a failed parse against recall; see conventions.ts.
import { sumOf } from "../treebank/counting";
import { type Bracket, crossesAny, sameSpan, type Sentence, wordCountOf } from "../treebank/sentence";
import type { Conventions } from "./conventions";
import { keptWordsOf } from "./deletions";

/** The labels of the gold items, of the test items, and of the gold items that the test tree has too. */
export interface Matching {
  gold: string[];
  test: string[];
  matched: string[];
}

/** What one sentence adds to the scores. Its items are brackets. */
export interface SentenceScore extends Matching {
  /** A skipped sentence has no test words; in one with an error they differ from the gold words. */
  status: "scored" | "skipped" | "error";
  /** The test tree is a failed parse. */
  failed: boolean;
  /** What is compared with the cut-off. */
  length: number;
  /** The number of test brackets that cross a gold bracket. */
  crossing: number;
  words: number;
  rightTags: number;
  /** The number of test spans that could cross a gold bracket, and of those that do not. See `consistencyOf`. */
  spans: number;
  consistent: number;
}

/** The brackets that only one of the two trees has. */
export function bracketErrorsOf({ gold, test, matched }: Matching): number {
  return gold.length + test.length - 2 * matched.length;
}

/** Scores one test tree against its gold tree. A test tree without words is a failed parse. */
export function scoreSentence(gold: Sentence, test: Sentence, conventions: Conventions): SentenceScore {
  const { labelled, deleted, deletedForLength, equalLabels, equalWords } = conventions;
  const failed = test.tokens.length === 0;
  const blank: SentenceScore = {
    status: "scored",
    failed,
    length: gold.tokens.filter((token) => !deletedForLength.includes(token.tag ?? "")).length,
    gold: [],
    test: [],
    matched: [],
    crossing: 0,
    words: 0,
    rightTags: 0,
    spans: 0,
    consistent: 0,
  };

  const deletesByGold = conventions.deleteBy === "gold tags";
  const kept = keptWordsOf(gold.tokens, test.tokens, conventions);
  const keptGold = afterDeletions(gold, kept.gold, deleted);
  const words = keptGold.tokens.length;
  if (deletesByGold && failed) return { ...blank, gold: labelsOf(keptGold.brackets), words };
  if (deletesByGold && gold.tokens.length !== test.tokens.length) return { ...blank, status: "error" };
  const keptTest = afterDeletions(test, kept.test, deleted);
  if (!deletesByGold && keptTest.tokens.length === 0) return { ...blank, status: "skipped" };
  const hasSameWords =
    keptTest.tokens.length === words &&
    keptGold.tokens.every(({ word }, position) => areEqual(equalWords, word, keptTest.tokens[position].word));
  if (!hasSameWords) return { ...blank, status: "error" };

  const isSame = (a: Bracket, b: Bracket): boolean =>
    sameSpan(a, b) && (!labelled || areEqual(equalLabels, a.label, b.label));
  return {
    ...blank,
    ...matchingOf(keptGold.brackets, keptTest.brackets, isSame),
    crossing: keptTest.brackets.filter((bracket) => crossesAny(bracket, keptGold.brackets)).length,
    words,
    rightTags: keptGold.tokens.filter(({ tag }, position) => areEqual(equalLabels, tag, keptTest.tokens[position].tag))
      .length,
    ...consistencyOf(gold, test),
  };
}

function labelsOf(items: { label: string }[]): string[] {
  return items.map(({ label }) => label);
}

function areEqual(equalPairs: string[][], a = "", b = ""): boolean {
  return a === b || equalPairs.some((pair) => pair.includes(a) && pair.includes(b));
}

/** Drops the words that are not kept, then the brackets that are deleted or left empty. */
function afterDeletions({ tokens, brackets }: Sentence, isKept: boolean[], deleted: string[]): Sentence {
  const keptBefore = [0];
  for (const [position, kept] of isKept.entries()) keptBefore.push(keptBefore[position] + (kept ? 1 : 0));
  return {
    tokens: tokens.filter((_, position) => isKept[position]),
    brackets: brackets
      .map(({ start, end, label }) => ({ start: keptBefore[start], end: keptBefore[end], label }))
      .filter(({ start, end, label }) => end > start && !deleted.includes(label)),
  };
}

/** Each test item is used once. */
export function matchingOf<Item extends { label: string }>(
  gold: Item[],
  test: Item[],
  isSame: (a: Item, b: Item) => boolean,
): Matching {
  const unmatched = [...test];
  const matched: string[] = [];
  for (const item of gold) {
    const index = unmatched.findIndex((candidate) => isSame(item, candidate));
    if (index < 0) continue;
    unmatched.splice(index, 1);
    matched.push(item.label);
  }
  return { gold: labelsOf(gold), test: labelsOf(test), matched };
}

/**
 * The crossing bracket metric that Hwa (1998, section 3.2) reports, as the share of test spans that cross no gold
 * bracket. We keep punctuation, count a span once, and leave out those of one word or the whole sentence.
 */
function consistencyOf(gold: Sentence, test: Sentence): { spans: number; consistent: number } {
  const { length } = test.tokens;
  if (gold.tokens.length !== length) return { spans: 0, consistent: 0 };
  const inner = test.brackets.filter((bracket) => wordCountOf(bracket) > 1 && wordCountOf(bracket) < length);
  const distinct = new Map(inner.map((bracket) => [`${bracket.start} ${bracket.end}`, bracket]));
  const consistent = [...distinct.values()].filter((span) => !crossesAny(span, gold.brackets));
  return { spans: distinct.size, consistent: consistent.length };
}

/** A figure in percent, or null where there is nothing to divide by. */
export type Percent = number | null;

export interface BracketScores {
  gold: number;
  test: number;
  matched: number;
  precision: Percent;
  recall: Percent;
  f1: Percent;
}

export interface Scores extends BracketScores {
  sentences: number;
  errorSentences: number;
  skippedSentences: number;
  validSentences: number;
  failedParses: number;
  completeMatch: Percent;
  averageCrossing: number | null;
  noCrossing: Percent;
  twoOrLessCrossing: Percent;
  tagging: Percent;
  consistentBrackets: Percent;
}

export function percent(part: number, whole: number): Percent {
  return whole > 0 ? (100 * part) / whole : null;
}

function bracketScores(gold: number, test: number, matched: number): BracketScores {
  return {
    gold,
    test,
    matched,
    precision: percent(matched, test),
    recall: percent(matched, gold),
    f1: percent(2 * matched, gold + test),
  };
}

/** Counts are summed before they are divided. */
export function pooled(matchings: Matching[]): BracketScores {
  const total = (side: keyof Matching): number => sumOf(matchings, (matching) => matching[side].length);
  return bracketScores(total("gold"), total("test"), total("matched"));
}

/** Counts are summed over the scored sentences before they are divided. */
export function summarise(scores: SentenceScore[]): Scores {
  const valid = scores.filter((score) => score.status === "scored");
  const total = (count: "crossing" | "rightTags" | "words" | "consistent" | "spans"): number =>
    sumOf(valid, (score) => score[count]);
  const percentOfSentences = (test: (score: SentenceScore) => boolean): Percent =>
    percent(valid.filter(test).length, valid.length);
  return {
    ...pooled(valid),
    sentences: scores.length,
    errorSentences: scores.filter((score) => score.status === "error").length,
    skippedSentences: scores.filter((score) => score.status === "skipped").length,
    validSentences: valid.length,
    failedParses: valid.filter((score) => score.failed).length,
    completeMatch: percentOfSentences((score) => !score.failed && bracketErrorsOf(score) === 0),
    averageCrossing: valid.length > 0 ? total("crossing") / valid.length : null,
    noCrossing: percentOfSentences((score) => score.crossing === 0),
    twoOrLessCrossing: percentOfSentences((score) => score.crossing <= 2),
    tagging: percent(total("rightTags"), total("words")),
    consistentBrackets: percent(total("consistent"), total("spans")),
  };
}

/** The commonest gold label first. */
export function scoresByLabel(matchings: Matching[]): ({ label: string } & BracketScores)[] {
  const countsByLabel = new Map<string, { gold: number; test: number; matched: number }>();
  for (const matching of matchings) {
    for (const column of ["gold", "test", "matched"] as const) {
      for (const label of matching[column]) {
        const counts = countsByLabel.get(label) ?? { gold: 0, test: 0, matched: 0 };
        counts[column]++;
        countsByLabel.set(label, counts);
      }
    }
  }
  return [...countsByLabel]
    .map(([label, { gold, test, matched }]) => ({ label, ...bracketScores(gold, test, matched) }))
    .sort((a, b) => b.gold - a.gold);
}

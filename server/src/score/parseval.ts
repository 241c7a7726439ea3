import { type Bracket, crosses, type Sentence } from "../treebank/sentence";
import type { Conventions } from "./conventions";

/** What one sentence adds to the scores. */
export interface SentenceScore {
  /** A skipped sentence has no test words; in one with an error they differ from the gold words. */
  status: "scored" | "skipped" | "error";
  failed: boolean;
  length: number;
  gold: string[];
  test: string[];
  matched: string[];
  crossing: number;
  words: number;
  rightTags: number;
  /** Hwa's measure, punctuation included: test spans but one-word and whole-sentence ones, and those that cross nothing. */
  spans: number;
  consistent: number;
}

/** Scores one test tree against its gold tree. A test tree without words is a failed parse. */
export function scoreSentence(gold: Sentence, test: Sentence, rules: Conventions): SentenceScore {
  const length = gold.tokens.filter((token) => !rules.unmeasured.includes(token.tag ?? "")).length;
  const failed = test.tokens.length === 0;
  const blank: SentenceScore = {
    status: "scored",
    failed,
    length,
    gold: [],
    test: [],
    matched: [],
    crossing: 0,
    words: 0,
    rightTags: 0,
    spans: 0,
    consistent: 0,
  };
  const own = reduce(gold, gold, rules);
  const goldLabels = own.brackets.map((bracket) => bracket.label);
  if (failed && rules.deleteBy === "gold tags") return { ...blank, gold: goldLabels, words: own.tokens.length };
  if (rules.deleteBy === "gold tags" && gold.tokens.length !== test.tokens.length) return { ...blank, status: "error" };
  const other = reduce(test, rules.deleteBy === "gold tags" ? gold : test, rules);
  if (other.tokens.length === 0 && rules.deleteBy === "own tags") return { ...blank, status: "skipped" };
  const equal = (pairs: string[][], a = "", b = ""): boolean =>
    a === b || pairs.some((pair) => pair.includes(a) && pair.includes(b));
  const sameWords =
    own.tokens.length === other.tokens.length &&
    own.tokens.every((token, at) => equal(rules.equalWords, token.word, other.tokens[at].word));
  if (!sameWords) return { ...blank, status: "error" };

  const unmatched = new Set(other.brackets);
  const fits = (a: Bracket, b: Bracket): boolean =>
    a.start === b.start && a.end === b.end && (!rules.labelled || equal(rules.equalLabels, a.label, b.label));
  const matched = own.brackets.filter((bracket) =>
    unmatched.delete([...unmatched].find((each) => fits(bracket, each)) as Bracket),
  );
  const inner = test.brackets.filter(({ start, end }) => end - start > 1 && end - start < test.tokens.length);
  const spans =
    gold.tokens.length === test.tokens.length
      ? [...new Map(inner.map((each) => [`${each.start} ${each.end}`, each])).values()]
      : [];
  return {
    ...blank,
    gold: goldLabels,
    test: other.brackets.map((bracket) => bracket.label),
    matched: matched.map((bracket) => bracket.label),
    crossing: other.brackets.filter((bracket) => own.brackets.some((each) => crosses(bracket, each))).length,
    words: own.tokens.length,
    rightTags: own.tokens.filter((token, at) => equal(rules.equalLabels, token.tag, other.tokens[at].tag)).length,
    spans: spans.length,
    consistent: spans.filter((span) => !gold.brackets.some((each) => crosses(span, each))).length,
  };
}

/** Drops the words whose tag in `tagged` is deleted, then the brackets that are deleted or left empty. */
function reduce({ tokens, brackets }: Sentence, tagged: Sentence, { deleted }: Conventions): Sentence {
  const stays = tagged.tokens.map((token) => token.tag === undefined || !deleted.includes(token.tag));
  const position = [0];
  for (const each of stays) position.push(position[position.length - 1] + +each);
  return {
    tokens: tokens.filter((_, at) => stays[at]),
    brackets: brackets
      .map(({ start, end, label }) => ({ start: position[start], end: position[end], label }))
      .filter(({ start, end, label }) => end > start && !deleted.includes(label)),
  };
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

export function summarise(all: SentenceScore[]): Scores {
  const valid = all.filter((score) => score.status === "scored");
  const sum = (of: (score: SentenceScore) => number | boolean): number =>
    valid.reduce((total, score) => total + Number(of(score)), 0);
  return {
    ...bracketScores(
      sum((score) => score.gold.length),
      sum((score) => score.test.length),
      sum((score) => score.matched.length),
    ),
    sentences: all.length,
    errorSentences: all.filter((score) => score.status === "error").length,
    skippedSentences: all.filter((score) => score.status === "skipped").length,
    validSentences: valid.length,
    failedParses: sum((score) => score.failed),
    completeMatch: percent(
      sum(
        ({ gold, test, matched, failed }) =>
          !failed && gold.length === matched.length && test.length === matched.length,
      ),
      valid.length,
    ),
    averageCrossing: valid.length > 0 ? sum((score) => score.crossing) / valid.length : null,
    noCrossing: percent(
      sum((score) => score.crossing === 0),
      valid.length,
    ),
    twoOrLessCrossing: percent(
      sum((score) => score.crossing <= 2),
      valid.length,
    ),
    tagging: percent(
      sum((score) => score.rightTags),
      sum((score) => score.words),
    ),
    consistentBrackets: percent(
      sum((score) => score.consistent),
      sum((score) => score.spans),
    ),
  };
}

/** The commonest gold label first. */
export function scoresByLabel(all: SentenceScore[]): ({ label: string } & BracketScores)[] {
  const counts = new Map<string, [number, number, number]>();
  for (const { gold, test, matched } of all) {
    [gold, test, matched].forEach((labels, column) => {
      for (const label of labels)
        (counts.get(label) ?? (counts.set(label, [0, 0, 0]).get(label) as number[]))[column]++;
    });
  }
  return [...counts].map(([label, row]) => ({ label, ...bracketScores(...row) })).sort((a, b) => b.gold - a.gold);
}

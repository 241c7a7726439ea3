// The result of `pltig eval`: the scores of a whole test set, as data and as tables.
import type { Conventions } from "./conventions";
import {
  type BracketScores,
  type Percent,
  type Scores,
  scoresByLabel,
  type SentenceScore,
  summarise,
} from "./parseval";
import { scoreWholeTrees, summariseWholeTrees, type TreePair, type WholeScores } from "./whole";

export interface Evaluation extends Scores {
  labelled: boolean;
  /** The same scores on sentences of up to `cutoff` words. */
  short: Scores & { cutoff: number; whole?: WholeScores };
  labels: ({ label: string } & BracketScores)[];
  /** Where whole trees were at hand, and not only their brackets. */
  whole?: WholeScores;
  /** Where a model was given: how many of the gold trees its training read. */
  trainedOn?: number;
  /** Bits a word, where a model was given. */
  crossEntropy?: number | null;
  /** The share of the gold trees' elementary trees, anchors aside, that training never saw. */
  unseenTemplates?: Percent;
}

export function evaluationOf(scores: SentenceScore[], { labelled, cutoff }: Conventions): Evaluation {
  const short = { ...summarise(scores.filter((score) => score.length <= cutoff)), cutoff };
  return { ...summarise(scores), labelled, short, labels: labelled ? scoresByLabel(scores) : [] };
}

/** Adds `whole` and `short.whole`, over the pairs of up to `maxLength` overt words. */
export function withWholeScores(evaluation: Evaluation, pairs: Iterable<TreePair>, maxLength = Infinity): Evaluation {
  const scores = scoreWholeTrees(pairs).filter(({ length }) => length <= maxLength);
  const shortScores = scores.filter(({ length }) => length <= evaluation.short.cutoff);
  const short = { ...evaluation.short, whole: summariseWholeTrees(shortScores) };
  return { ...evaluation, short, whole: summariseWholeTrees(scores) };
}

export function printNumber(value: number | null | undefined, digits = 2): string {
  return value === null || value === undefined ? "n/a" : value.toFixed(digits);
}

/** Columns padded to their widest cell: the first to the left, the rest to the right. */
export function printTable(rows: string[][]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  const padded = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(padded).join("  ").trimEnd()).join("\n");
}

export function printEvaluation(evaluation: Evaluation): string {
  const { labels, whole, short } = evaluation;
  const tables = [summaryRows(evaluation)];
  if (labels.length > 0) tables.push(labelRows(evaluation));
  if (whole) tables.push(wholeRows(whole, short));
  if (whole && whole.emptyKinds.length > 0) tables.push(emptyKindRows(whole));
  return tables.map((rows) => `${printTable(rows)}\n`).join("\n");
}

function summaryRows(evaluation: Evaluation): string[][] {
  const { short, trainedOn, crossEntropy, unseenTemplates } = evaluation;
  const kind = evaluation.labelled ? "Labelled" : "Unlabelled";
  const measures: [name: string, key: keyof Scores, digits: number][] = [
    ["Sentences", "sentences", 0],
    ["  whose words differ", "errorSentences", 0],
    ["  skipped", "skippedSentences", 0],
    ["  without a parse", "failedParses", 0],
    [`${kind} recall`, "recall", 2],
    [`${kind} precision`, "precision", 2],
    [`${kind} F1`, "f1", 2],
    ["Complete match", "completeMatch", 2],
    ["Average crossing", "averageCrossing", 2],
    ["No crossing", "noCrossing", 2],
    ["Two or less crossing", "twoOrLessCrossing", 2],
    ["Consistent brackets", "consistentBrackets", 2],
    ["Tagging accuracy", "tagging", 2],
  ];
  const rows = [["", "All", `Up to ${short.cutoff} words`]];
  for (const [name, key, digits] of measures)
    rows.push([name, printNumber(evaluation[key], digits), printNumber(short[key], digits)]);
  if (trainedOn) rows.push(["Read in training, so too easy", `${trainedOn}`]);
  if (crossEntropy !== undefined) rows.push(["Cross-entropy, bits a word", printNumber(crossEntropy)]);
  if (unseenTemplates !== undefined) rows.push(["Elementary trees not seen", printNumber(unseenTemplates)]);
  return rows;
}

function labelRows({ labels }: Evaluation): string[][] {
  const rows = [["Label", "Gold", "Test", "Recall", "Precision", "F1"]];
  for (const { label, gold, test, recall, precision, f1 } of labels)
    rows.push([label || "(none)", `${gold}`, `${test}`, printNumber(recall), printNumber(precision), printNumber(f1)]);
  return rows;
}

function wholeRows(whole: WholeScores, short: Evaluation["short"]): string[][] {
  const measures: [name: string, figureOf: (scores: WholeScores) => Percent][] = [
    ["F1 with function tags", (scores) => scores.withFunctions],
    ["Empty elements, F1", (scores) => scores.empties],
    ["  with antecedents", (scores) => scores.antecedents],
    ["Lemma accuracy", (scores) => scores.lemmas],
    ["Whole tree right", (scores) => scores.exact],
  ];
  const rows = [["Whole trees", "All", `Up to ${short.cutoff} words`]];
  for (const [name, figureOf] of measures)
    rows.push([name, printNumber(figureOf(whole)), printNumber(short.whole && figureOf(short.whole))]);
  return rows;
}

function emptyKindRows({ emptyKinds }: WholeScores): string[][] {
  const rows = [["Empty element", "Gold", "Test", "Recall", "Precision", "F1", "With antecedents"]];
  for (const { kind, gold, test, recall, precision, f1, antecedents } of emptyKinds) {
    const figures = [recall, precision, f1, antecedents].map((figure) => printNumber(figure));
    rows.push([kind, `${gold}`, `${test}`, ...figures]);
  }
  return rows;
}

// Scores one set of files against another, tree by tree and in order, as EVALB does.
import { type Place, plural, printPlace } from "../../host/files/places";
import { readSource, type Source } from "../../host/files/readFile";
import { refuseFullHeap } from "../../host/heap";
import { openTreebank } from "../../host/project/openTreebank";
import type { Project } from "../../host/project/project";
import { type Conventions, literalSentenceOf, readConventions } from "../../score/conventions";
import { scoreSentence } from "../../score/parseval";
import { type Evaluation, evaluationOf, withWholeScores } from "../../score/report";
import type { TreePair } from "../../score/whole";
import { Refusal } from "../../treebank/refusal";
import { excerpt, type Sentence, sentenceOf } from "../../treebank/sentence";
import { readTree } from "../../treebank/syntax/reader";
import { eachTree } from "../../treebank/syntax/treebank";
import { type Problem, standsForSentence, type Tree, UNDECIDED } from "../../treebank/tree";

/** A sentence on the gold side or the test side. */
export interface SentenceToScore {
  sentence: Sentence;
  /** Read again on each use, since a corpus of trees takes many times the memory of its text. */
  readonly tree: Tree;
  /** Its file is named `.psd`, which on the gold side makes the whole-tree scores read both sides as historical. */
  isHistorical: boolean;
  isBlankLine: boolean;
  place(): Place;
  fault?: Problem;
}

/** `literal` takes trees as EVALB does: empty elements are words, and no tree counts as broken. */
export type ScoringMode = "literal" | "interpreted";

const FAILED_PARSE = "(())";
const TREES_BETWEEN_LOOKS = 200;

export async function readConventionsFile(
  path: string,
  warn: (place: Place, message: string) => void,
): Promise<Conventions> {
  const { text } = await readSource(path);
  const conventions = readConventions(text, (line, message) => warn({ file: path, line, column: 1 }, message));
  if ("message" in conventions) throw new Refusal(`${path}:${conventions.line}: ${conventions.message}`);
  return conventions;
}

/** The trees that have words, and the failed parses that hold a place among them. */
export function sentencesToScore(
  project: Project,
  sources: Source[],
  mode: ScoringMode,
  unit: "trees" | "lines" = "trees",
): SentenceToScore[] {
  return sources.flatMap((source) => {
    const { treebank, placeOf } = openTreebank(project, source);
    const pieces =
      unit === "trees"
        ? Array.from(eachTree(treebank), ({ start, content }) => ({ start, text: content.text }))
        : linesOf(treebank.text);
    const isHistorical = source.name.toLowerCase().endsWith(".psd");
    return pieces.flatMap(({ start, text: written }, index): SentenceToScore[] => {
      if (index % TREES_BETWEEN_LOOKS === 0) refuseFullHeap();
      const text = written || FAILED_PARSE;
      const tree = readTree(text, treebank.dialect);
      const sentence = mode === "literal" ? literalSentenceOf(tree) : sentenceOf(tree);
      const fault = mode === "literal" ? undefined : tree.problems.at(0);
      if (sentence.tokens.length === 0 && !standsForSentence(tree)) return [];
      const sentenceToScore = {
        sentence,
        fault,
        isHistorical,
        isBlankLine: written === "",
        get tree(): Tree {
          return readTree(text, treebank.dialect);
        },
        place: () => placeOf(start + (fault?.start ?? 0)),
      };
      return [sentenceToScore];
    });
  });
}

function linesOf(text: string): { start: number; text: string }[] {
  const lines = text.matchAll(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g);
  return Array.from(lines, (line) => ({ start: line.index, text: line[0].trimEnd() }));
}

export interface Sides<Item> {
  gold: Item[];
  test: Item[];
}

/** For EVALB a line is a sentence, and some parsers print an empty line where they fail. So lines count where they pair up. */
export function readSides(project: Project, sources: Sides<Source>, mode: ScoringMode): Sides<SentenceToScore> {
  const read = (unit: "trees" | "lines"): Sides<SentenceToScore> => ({
    gold: sentencesToScore(project, sources.gold, mode, unit),
    test: sentencesToScore(project, sources.test, mode, unit),
  });
  const trees = read("trees");
  if (mode === "interpreted" && trees.gold.length === trees.test.length) return trees;
  const lines = read("lines");
  for (const side of [lines.gold, lines.test])
    while (side.length > trees.gold.length && side.at(-1)?.isBlankLine) side.pop();
  return lines.gold.length === lines.test.length && lines.gold.length === trees.gold.length ? lines : trees;
}

/** Sentences whose words differ are left out, and `mismatch` then quotes the first. */
export function scoreSides(
  sides: Sides<SentenceToScore>,
  { conventions, mode, maxLength }: { conventions: Conventions; mode: ScoringMode; maxLength: number },
): { evaluation: Evaluation; mismatch?: string } {
  const { gold, test } = sides;
  const rules = mode === "interpreted" && isUnlabelled(test) ? { ...conventions, labelled: false } : conventions;
  const scores = gold
    .slice(0, test.length)
    .map(({ sentence }, index) => scoreSentence(sentence, test[index].sentence, rules));
  const firstMismatch = scores.findIndex(({ status }) => status === "error");
  if (gold.length !== test.length) {
    const difference = differenceAt(firstMismatch < 0 ? scores.length : firstMismatch, sides);
    throw new Refusal(
      `The gold side has ${plural(gold.length, "sentence")} and the test side ${test.length}. ${difference}`,
    );
  }
  const shortEnough = scores.filter((_, index) => gold[index].sentence.tokens.length <= maxLength);
  const mismatch = firstMismatch < 0 ? undefined : differenceAt(firstMismatch, sides);
  return { evaluation: withWholeScores(evaluationOf(shortEnough, rules), treePairsOf(sides), maxLength), mismatch };
}

function* treePairsOf({ gold, test }: Sides<SentenceToScore>): Generator<TreePair> {
  for (const [index, { tree, isHistorical }] of gold.entries())
    yield { gold: tree, test: test[index].tree, isHistorical };
}

/** Whether there are brackets inside the sentences, and all of them are `?`. */
function isUnlabelled(side: SentenceToScore[]): boolean {
  const inner = side.flatMap(({ sentence: { tokens, brackets } }) =>
    brackets.filter(({ start, end }) => end - start < tokens.length),
  );
  return inner.length > 0 && inner.every(({ label }) => label === UNDECIDED);
}

function differenceAt(index: number, { gold, test }: Sides<SentenceToScore>): string {
  const goldTokens = gold[index]?.sentence.tokens ?? [];
  const testTokens = test[index]?.sentence.tokens ?? [];
  const firstDifferent = goldTokens.findIndex(({ word }, position) => word !== testTokens[position]?.word);
  const start = Math.max(0, firstDifferent - 2);
  const quote = (side?: SentenceToScore): string =>
    side ? `"${excerpt(side.sentence.tokens, { start, end: start + 6 })}" at ${printPlace(side.place())}` : "nothing";
  return `The first difference is in sentence ${index + 1}: gold has ${quote(gold[index])}, and test has ${quote(test[index])}.`;
}

// Splits fused words as the corpus does: `húsið` into `hús$ $ið`. A word is only ever cut, so its parts always rejoin.
import { argmax } from "../../statistics/argmax";
import { Features, hashOf, mixHashes } from "../../statistics/hashing";
import {
  type Candidate,
  type LogLinearExample,
  type LogLinearWeights,
  ONE_OUTCOME,
  probabilitiesOf,
  trainLogLinear,
} from "../../statistics/logLinear";
import type { Random } from "../../statistics/random";
import { tally } from "../../treebank/counting";
import { wordOf } from "../../treebank/dialects/words";
import { type Tree, wordsOf } from "../../treebank/tree";
import type { Decider, Decision } from "../learning/decision";
import { treesThatTeach } from "../learning/teachingTrees";

interface SplitParameters {
  /** The sign on both sides of a cut. */
  mark: string;
  /** Each word in lower case, where it is cut (0 for nowhere), and how often. */
  lexicon: [word: string, cut: number, count: number][];
  weights: LogLinearWeights;
}

export const splitDecision: Decision<SplitParameters, WordSplitter & Decider> = {
  name: "split",
  version: 1,
  isInherited: "never",
  learn({ files, random }) {
    const mark = splitMarkOf(files.flat().map(wordsIn));
    if (mark === undefined) return undefined;
    const hasSplit = (tree: Tree): boolean => rejoined(wordsIn(tree), mark).some(({ cut }) => cut > 0);
    return learnSplits(treesThatTeach(files, hasSplit).map(wordsIn), mark, random);
  },
  open: (learned) => new WordSplitter(learned),
};

/** The signs that the historical treebanks use. */
const MARKS = ["$", "@"];
const LEAST_SPLITS = 2;
/** A part that has been on one side of a cut in this many words lets any other word be cut there. */
const LEAST_WORDS_OF_A_PART = 2;

class WordSplitter {
  private readonly cutsByWord = new Map<string, Map<number, number>>();
  /** How many words have each string as their first part, and as their second. */
  private readonly firstParts: Map<string, number>;
  private readonly secondParts: Map<string, number>;

  constructor(private readonly parameters: SplitParameters) {
    for (const [word, cut, count] of parameters.lexicon)
      this.cutsByWord.set(word, (this.cutsByWord.get(word) ?? new Map()).set(cut, count));
    const splits = parameters.lexicon.filter(([, cut]) => cut > 0);
    this.firstParts = tally(splits.map(([word, cut]) => word.slice(0, cut)));
    this.secondParts = tally(splits.map(([word, cut]) => word.slice(cut)));
  }

  /** For each word, its parts with their marks; the word alone if it is not split. */
  split(words: string[]): string[][] {
    const { mark, weights } = this.parameters;
    return words.map((word, position) => {
      // Lower case may have another length, as for İ, and then the cut would fall elsewhere.
      if (word.includes(mark) || word.toLowerCase().length !== word.length) return [word];
      const { cuts, candidates } = this.question(words, position);
      const cut = cuts.length > 1 ? cuts[argmax(probabilitiesOf(weights, candidates))] : 0;
      return cut === 0 ? [word] : [word.slice(0, cut) + mark, mark + word.slice(cut)];
    });
  }

  /** In training, `annotatedCut` is this very use of the word, which is taken out of the counts. */
  question(words: string[], position: number, annotatedCut?: number): { cuts: number[]; candidates: Candidate[] } {
    const word = words[position].toLowerCase();
    const counts = this.cutsByWord.get(word);
    const usesOf = (cut: number): number => (counts?.get(cut) ?? 0) - (cut === annotatedCut ? 1 : 0);
    const otherWordsWith = (parts: Map<string, number>, part: string, cut: number): number =>
      (parts.get(part) ?? 0) - (counts?.has(cut) ? 1 : 0);
    const before = words[position - 1]?.toLowerCase() ?? "";
    const after = words[position + 1]?.toLowerCase() ?? "";
    const isCapitalised = position > 0 && word !== words[position] ? 1 : 0;
    const cuts = [0];
    const candidates: Candidate[] = [{ features: [], outcomes: ONE_OUTCOME }];
    for (let cut = 1; cut < word.length; cut++) {
      const first = word.slice(0, cut);
      const second = word.slice(cut);
      const asFirst = otherWordsWith(this.firstParts, first, cut);
      const asSecond = otherWordsWith(this.secondParts, second, cut);
      if (usesOf(cut) === 0 && Math.max(asFirst, asSecond) < LEAST_WORDS_OF_A_PART) continue;
      const ending = hashOf(second);
      const history = mixHashes(sizeClassOf(usesOf(cut)), sizeClassOf(usesOf(0)));
      const stemUses = sizeClassOf(this.cutsByWord.get(first)?.get(0) ?? 0);
      const features = new Features();
      features
        .add(history)
        .add(history, ending)
        .add(hashOf(word), cut)
        .add(ending)
        .add(hashOf(first))
        .add(ending, isCapitalised);
      features.add(sizeClassOf(asFirst), sizeClassOf(asSecond)).add(ending, Math.min(1, asFirst)).add(ending, stemUses);
      features.add(hashOf(first), Math.min(1, this.cutsByWord.get(second)?.get(0) ?? 0)).add(ending, Math.min(cut, 8));
      for (let length = 1; length <= 5; length++) features.add(ending, hashOf(first.slice(-length)));
      features.add(ending, this.longestKnownEnd(first, second)).add(ending, hashOf(word.slice(0, 2)));
      features.add(ending, hashOf(before)).add(ending, hashOf(after)).add(hashOf(before)).add(hashOf(after));
      features.add(ending, hashOf(before.slice(-2))).add(ending, hashOf(after.slice(-2)));
      cuts.push(cut);
      candidates.push({ features: features.hashes, outcomes: ONE_OUTCOME });
    }
    return { cuts, candidates };
  }

  /** A compound is cut as its last part is. This tells the length of the longest known one, and whether that is cut. */
  private longestKnownEnd(first: string, second: string): number {
    for (let start = 1; start < first.length - 1; start++) {
      const counts = this.cutsByWord.get(first.slice(start) + second);
      const length = Math.min(5, first.length - start);
      if (counts) return counts.has(first.length - start) ? length : -length;
      if (this.firstParts.has(first.slice(start))) return 10 + length;
    }
    return 0;
  }
}

function sizeClassOf(count: number): number {
  return Math.min(6, Math.ceil(Math.log2(count + 1)));
}

/** The words as they were written, each with the place of its first cut. */
export function rejoined(tokens: string[], mark: string): { word: string; cut: number }[] {
  const words: { word: string; cut: number }[] = [];
  for (const token of tokens) {
    const previous = words.at(-1);
    if (
      previous &&
      previous.word.length > 1 &&
      previous.word.endsWith(mark) &&
      token.length > 1 &&
      token.startsWith(mark)
    ) {
      previous.cut ||= previous.word.length - 1;
      previous.word = previous.word.slice(0, -1) + token.slice(1);
    } else words.push({ word: token, cut: 0 });
  }
  return words;
}

function wordsIn({ root, dialect }: Tree): string[] {
  return wordsOf(root).map(({ text }) => wordOf(text, dialect));
}

function splitMarkOf(sentences: string[][]): string | undefined {
  const counts = MARKS.map((mark) =>
    sentences.reduce((sum, tokens) => sum + tokens.length - rejoined(tokens, mark).length, 0),
  );
  const best = argmax(counts);
  return counts[best] >= LEAST_SPLITS ? MARKS[best] : undefined;
}

function learnSplits(sentences: string[][], mark: string, random: Random): SplitParameters {
  const written = sentences.map((tokens) => rejoined(tokens, mark));
  const counts = tally(written.flat().map(({ word, cut }) => `${cut} ${word.toLowerCase()}`));
  const lexicon = Array.from(counts, ([key, count]): [string, number, number] => [
    key.slice(key.indexOf(" ") + 1),
    Number.parseInt(key),
    count,
  ]);
  const untrained = new WordSplitter({ mark, lexicon, weights: new Int8Array(1) });
  const examples: LogLinearExample[] = [];
  for (const sentence of written) {
    const words = sentence.map(({ word }) => word);
    for (const [position, { cut }] of sentence.entries()) {
      const { cuts, candidates } = untrained.question(words, position, cut);
      if (cuts.length > 1 && cuts.includes(cut)) examples.push({ candidates, answer: cuts.indexOf(cut) });
    }
  }
  return { mark, lexicon, weights: trainLogLinear(examples, random) };
}

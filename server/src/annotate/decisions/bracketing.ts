// How sound a bracketing looks from the inside. A log-linear model scores each phrase with its daughters, and is trained
// to prefer the corpus's trees to the same trees with a slip: contrastive estimation (Smith and Eisner 2005).
import { Features, hashOf, mix, mixHashes } from "../../statistics/hashing";
import { type Candidate, type LogLinearExample, ONE_OUTCOME, scoresIn } from "../../statistics/logLinear";
import { isPunctuationTag } from "../../treebank/dialects/labels";
import { type Constituent, nest, type Sentence, wordCountOf } from "../../treebank/sentence";
import type { CheckedTree, Decider, Decision, Teaching } from "../learning/decision";
import { type FoldWeights, trainOnFolds, weightsFor } from "../learning/foldWeights";
import { phrasesUnder, withRandomSlip } from "../learning/slips";
import { foldedSentences } from "../learning/teachingTrees";

const MOST_EXAMPLES = 200_000;
const MOST_SLIPS_A_BRACKET = 3;
/** Of a very flat phrase, only this many daughters have features of their own. */
const MOST_DAUGHTERS = 16;

interface BracketingJudge extends Decider {
  /** The log of the odds that `proposed` is the corpus's tree, and the annotator's a slip. */
  gainOf(checked: CheckedTree, proposed: Sentence): number;
}

/** It proposes nothing itself, and has its say on what the parser proposes. */
export const bracketingDecision: Decision<{ weights: FoldWeights }, BracketingJudge> = {
  name: "bracketing",
  version: 1,
  learn: (teaching) => ({ weights: learnBracketing(teaching) }),
  open: ({ weights }) => ({
    gainOf({ sentence, fold }, proposed) {
      const candidates = contrast(new LocalTrees(sentence), new LocalTrees(proposed));
      const [ofAnnotated, ofProposed] = scoresIn(weightsFor(weights, fold), candidates);
      return ofProposed - ofAnnotated;
    },
  }),
};

function learnBracketing({ files, foldModels, random }: Teaching): FoldWeights {
  const trees = foldedSentences(files);
  const labels = trees.flatMap(({ sentence }) => sentence.brackets.map(({ label }) => label));
  const slipsABracket = Math.min(MOST_SLIPS_A_BRACKET, MOST_EXAMPLES / labels.length);
  const examplesByTree = trees.map(({ sentence, fold }) => {
    const correct = new LocalTrees(sentence);
    const examples: LogLinearExample[] = [];
    for (let count = slipsABracket * sentence.brackets.length - random(); count > 0; count--) {
      const slipped = withRandomSlip(sentence, labels, random);
      if (slipped) examples.push({ candidates: contrast(correct, new LocalTrees(slipped, correct)), answer: 0 });
    }
    return { fold, examples };
  });
  return trainOnFolds(examplesByTree, foldModels, random);
}

/** Each tree as the features that the other lacks. */
function contrast(first: LocalTrees, second: LocalTrees): Candidate[] {
  const ofFirst = first.featuresApartFrom(second);
  const ofSecond = second.featuresApartFrom(first);
  const onlyFirst: number[] = [];
  const onlySecond: number[] = [];
  let other = 0;
  for (const feature of ofFirst) {
    for (; ofSecond[other] < feature; other++) onlySecond.push(ofSecond[other]);
    if (ofSecond[other] === feature) other++;
    else onlyFirst.push(feature);
  }
  onlySecond.push(...ofSecond.subarray(other));
  return [onlyFirst, onlySecond].map((features) => ({ features: Int32Array.from(features), outcomes: ONE_OUTCOME }));
}

/** A tree's phrases, each known by its label and its daughters. */
class LocalTrees {
  private readonly phrases = new Map<number, Constituent>();
  /** By position: hashes of the words in lower case and of the tags, and which are punctuation. */
  private readonly words: number[];
  private readonly tags: number[];
  private readonly arePunctuation: boolean[];

  /** `sameTokens` saves hashing them again. */
  constructor(sentence: Sentence, sameTokens?: LocalTrees) {
    const { tokens } = sentence;
    this.words = sameTokens?.words ?? tokens.map(({ word }) => hashOf(word.toLowerCase()));
    this.tags = sameTokens?.tags ?? tokens.map(({ tag = "" }) => hashOf(tag));
    this.arePunctuation = sameTokens?.arePunctuation ?? tokens.map(({ tag = "" }) => isPunctuationTag(tag));
    for (const phrase of phrasesUnder(nest(sentence))) {
      let key = mixHashes(hashOf(phrase.label), phrase.start);
      for (const { label, end, children } of phrase.children) key = mix(key, hashOf(label), end, children.length);
      this.phrases.set(key, phrase);
    }
  }

  /** Sorted. */
  featuresApartFrom(other: LocalTrees): Int32Array {
    const hashes: number[] = [];
    for (const [key, phrase] of this.phrases) if (!other.phrases.has(key)) this.addFeatures(phrase, hashes);
    return Int32Array.from(hashes).sort();
  }

  private addFeatures(phrase: Constituent, into: number[]): void {
    const { words, tags } = this;
    const { start, end } = phrase;
    const label = hashOf(phrase.label);
    const daughters = phrase.children.slice(0, MOST_DAUGHTERS);
    const labels = daughters.map((daughter) => hashOf(daughter.label));
    const heads = daughters.map((daughter) => this.headOf(daughter));
    const first = this.firstHeadOf(phrase);
    const features = new Features();
    features
      .add(label)
      .add(label, labels.reduce(mixHashes, 1))
      .add(label, labels[0], labels.at(-1))
      .add(label, sizeOf(phrase));
    features
      .add(label, tags[start - 1], tags[start])
      .add(label, tags[end - 1], tags[end])
      .add(label, tags[start - 1], tags[end]);
    features
      .add(label, words[start])
      .add(label, words[end - 1])
      .add(label, words[start - 1], labels[0])
      .add(label, words[end]);
    into.push(...features.hashes);
    for (let index = 0; index <= daughters.length; index++) {
      const left = labels[index - 1] ?? 0;
      const right = labels[index] ?? 0;
      const pair = mix(label, left, right);
      const ofPair = new Features(100).add(pair).add(pair, labels[index + 1]);
      const daughter: Constituent | undefined = daughters[index];
      if (daughter && index > 0) {
        const leftHead = heads[index - 1];
        ofPair
          .add(pair, words[daughter.start])
          .add(pair, words[leftHead])
          .add(pair, words[leftHead], words[daughter.start]);
        ofPair.add(pair, tags[daughter.start - 1], tags[daughter.start]).add(pair, tags[leftHead], tags[heads[index]]);
        ofPair.add(pair, words[daughter.start], sizeOf(daughters[index - 1])).add(pair, words[heads[index]]);
        ofPair.add(pair, hashOf(daughters[index - 1].children.at(-1)?.label ?? ""), tags[daughter.start]);
      }
      into.push(...ofPair.hashes);
      if (!daughter || daughter.children.length === 0) continue;
      const link = mix(label, right, daughter.start > first ? 1 : 0);
      const ofLink = new Features(200).add(link, words[first]).add(link, words[first], words[daughter.start]);
      ofLink
        .add(link, tags[first], tags[daughter.start])
        .add(link, words[daughter.start], words[this.headOf(daughter.children.at(-1) as Constituent)]);
      ofLink.add(
        link,
        daughter.children.reduce((hash, { label: inner }) => mixHashes(hash, hashOf(inner)), 1),
      );
      into.push(...ofLink.hashes);
    }
  }

  /** The position of a phrase's last word other than punctuation or, failing one, of its first daughter's. */
  private headOf(node: Constituent): number {
    const word = node.children.findLast((child) => this.isWord(child));
    if (word) return word.start;
    return node.children.length === 0 ? node.start : this.headOf(node.children[0]);
  }

  private firstHeadOf(phrase: Constituent): number {
    return phrase.children.find((child) => this.isWord(child))?.start ?? this.headOf(phrase);
  }

  private isWord({ children, start }: Constituent): boolean {
    return children.length === 0 && !this.arePunctuation[start];
  }
}

function sizeOf(phrase: Constituent): number {
  return Math.ceil(Math.log2(wordCountOf(phrase)));
}

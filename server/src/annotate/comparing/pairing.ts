// Finds the sentences that two files share, and lines up the words of each pair even where only one annotator split a word.
import type { Dialect } from "../../treebank/dialects/dialect";
import { appendTo } from "../../treebank/multimap";
import { type SourcedSentence, sourcedSentenceOf, type Token } from "../../treebank/sentence";
import { type Treebank, treesOf } from "../../treebank/syntax/treebank";
import type { Phrase, Span } from "../../treebank/tree";

/** One annotator's tree. */
export interface Annotation extends SourcedSentence {
  root: Phrase;
  dialect: Dialect;
  /** Where the tree starts in its file. */
  offset: number;
}

/**
 * Two annotations over the same tokens. The words are cut wherever either annotator cut them, so a word that only the
 * other split takes several positions, and its leaf stands at each of them.
 */
export interface AnnotationPair {
  first: Annotation;
  second: Annotation;
  /** The shortest runs of positions at whose ends both annotators end a word. Most are one word. */
  runs: Span[];
}

/** The mark at the cut of a split word, as in `hús$ $ið`. */
const SPLIT_MARK = /^[$@](?=.)|(?<=.)[$@]$/g;

/** Sentences are paired wherever they stand: by their words or, failing that, by their letters. */
export function pairSentences(first: Treebank, second: Treebank): { pairs: AnnotationPair[]; unpaired: number } {
  const firsts = annotationsOf(first);
  const seconds = annotationsOf(second);
  const partners = pairByKeys(firsts, seconds, [
    ({ sentence }) => sentence.tokens.map(({ word }) => word).join(" "),
    ({ sentence }) => sentence.tokens.map(lettersOf).join(""),
  ]);
  const pairs = firsts.flatMap((annotation) => {
    const partner = partners.get(annotation);
    return partner ? [linedUp(annotation, partner)] : [];
  });
  return { pairs, unpaired: firsts.length + seconds.length - 2 * pairs.length };
}

/** Pairs the items that have the same first key, then those left by the next key, and so on. Ties go by order. */
export function pairByKeys<Item>(firsts: Item[], seconds: Item[], keys: ((item: Item) => string)[]): Map<Item, Item> {
  const partners = new Map<Item, Item>();
  const unpairedSeconds = new Set(seconds);
  for (const keyOf of keys) {
    const waitingByKey = new Map<string, Item[]>();
    for (const second of unpairedSeconds) appendTo(waitingByKey, keyOf(second), second);
    for (const first of firsts) {
      const second = partners.has(first) ? undefined : waitingByKey.get(keyOf(first))?.shift();
      if (second === undefined) continue;
      partners.set(first, second);
      unpairedSeconds.delete(second);
    }
  }
  return partners;
}

function annotationsOf(treebank: Treebank): Annotation[] {
  const annotations = treesOf(treebank).map(({ start, content: { tree } }) => {
    return { ...sourcedSentenceOf(tree), root: tree.root, dialect: tree.dialect, offset: start };
  });
  return annotations.filter(({ leaves }) => leaves.length > 0);
}

function lettersOf({ word }: Token): string {
  return word.replace(SPLIT_MARK, "");
}

/** A cut is a number of letters from the start of the sentence. */
function linedUp(first: Annotation, second: Annotation): AnnotationPair {
  const firstCuts = cutsOf(first);
  const secondCuts = cutsOf(second);
  const cuts = [...new Set([...firstCuts, ...secondCuts])].sort((a, b) => a - b);
  const sharedPositions = firstCuts.filter((cut) => secondCuts.includes(cut)).map((cut) => cuts.indexOf(cut));
  const runs = sharedPositions.slice(1).map((end, index) => ({ start: sharedPositions[index], end }));
  return { first: cutAt(cuts, first), second: cutAt(cuts, second), runs };
}

function cutsOf({ sentence }: Annotation): number[] {
  const cuts = [0];
  for (const [position, token] of sentence.tokens.entries()) cuts.push(cuts[position] + lettersOf(token).length);
  return cuts;
}

function cutAt(cuts: number[], annotation: Annotation): Annotation {
  const { sentence } = annotation;
  if (cuts.length === sentence.tokens.length + 1) return annotation;
  const letters = sentence.tokens.map(lettersOf).join("");
  const newPositions = cutsOf(annotation).map((cut) => cuts.indexOf(cut));
  const tokens: Token[] = [];
  const leaves: Annotation["leaves"] = [];
  for (const [oldPosition, token] of sentence.tokens.entries()) {
    const start = newPositions[oldPosition];
    const end = newPositions[oldPosition + 1];
    for (let position = start; position < end; position++) {
      tokens.push(end - start === 1 ? token : { ...token, word: letters.slice(cuts[position], cuts[position + 1]) });
      leaves.push(annotation.leaves[oldPosition]);
    }
  }
  const brackets = sentence.brackets.map((bracket) => {
    return { ...bracket, start: newPositions[bracket.start], end: newPositions[bracket.end] };
  });
  return { ...annotation, sentence: { tokens, brackets }, leaves };
}

// Compares two annotators' phrases: which are the same phrase, where the brackets differ, and their function tags.
import { parseLabel } from "../../treebank/dialects/labels";
import { withoutIndices } from "../../treebank/edit/links";
import { type Bracket, sameBracket, type Sentence } from "../../treebank/sentence";
import { headingOf, type Phrase } from "../../treebank/tree";
import { differences, withChange } from "../conflicts";
import { explain } from "../explain";
import { comparisonOf, type Disagreement, disagreementAt, type LayerComparison } from "./layer";
import { type Annotation, type AnnotationPair, pairByKeys } from "./pairing";
import type { SharedWord } from "./words";

/** A phrase with overt words. */
interface OvertPhrase extends Bracket {
  node: Phrase;
  /** Its function tags in a fixed order, and what else its label has besides category and indices. */
  marks: string;
  /** How many phrases of its category stand over just these words. */
  stackSize: number;
}

export type PhrasePartners = Map<OvertPhrase, OvertPhrase>;

/** Phrases over the same words are partners, those that are most alike first. */
export function pairPhrases({ first, second }: AnnotationPair): PhrasePartners {
  return pairByKeys(overtPhrasesOf(first), overtPhrasesOf(second), [
    ({ start, end, label, stackSize }) => `${start} ${end} ${label} ${stackSize}`,
    ({ start, end, label, marks }) => `${start} ${end} ${label} ${marks}`,
    ({ start, end, label }) => `${start} ${end} ${label}`,
    ({ start, end }) => `${start} ${end}`,
  ]);
}

function overtPhrasesOf({ sentence: { brackets }, phrases, dialect }: Annotation): OvertPhrase[] {
  return brackets.map((bracket, index) => {
    const node = phrases[index];
    const { functions, extra } = parseLabel(withoutIndices(node.label), dialect);
    const stackSize = brackets.filter((other) => sameBracket(bracket, other)).length;
    return { ...bracket, node, marks: functions.toSorted().join("-") + extra, stackSize };
  });
}

/** Of the brackets that both have, those to which either gives a function tag. */
export function compareFunctions(partners: PhrasePartners): LayerComparison {
  const compared = [...partners].filter(([a, b]) => a.label === b.label && (a.marks !== "" || b.marks !== ""));
  const disagreements = compared
    .filter(([a, b]) => a.marks !== b.marks)
    .map(([{ node: a }, { node: b }]) =>
      disagreementAt(a, b, `has ${withoutIndices(b.label)}, not ${withoutIndices(a.label)}`),
    );
  return comparisonOf(compared.length, disagreements);
}

/** Differences in brackets, categories and parts of speech. In the second tree the mark goes on the first word concerned. */
export function bracketDisagreements({ first, second }: AnnotationPair, words: SharedWord[]): Disagreement[] {
  // Case and splits have layers of their own, so the target takes the second's tag only for another part of speech.
  const target: Sentence = { tokens: [...first.sentence.tokens], brackets: second.sentence.brackets };
  for (const word of words) {
    if (word.first.partOfSpeech === word.second.partOfSpeech) continue;
    target.tokens[word.position] = second.sentence.tokens[word.position];
  }
  return differences(first.sentence, target).map((change) => {
    const { claim, at } = explain(first.sentence, withChange(first.sentence, change), change);
    const position = "word" in at ? at.word : first.sentence.brackets[at.bracket].start;
    const node = "word" in at ? first.leaves[position] : first.phrases[at.bracket];
    return { claim, first: headingOf(node), second: headingOf(second.leaves[position]) };
  });
}

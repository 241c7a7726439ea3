// Compares what two annotators say of each word: where it is split, its part of speech, its case and its lemma.
import { DEFAULT_CONVENTIONS } from "../../score/conventions";
import { lemmaOf } from "../../treebank/dialects/words";
import { withoutIndices } from "../../treebank/edit/links";
import { wordCountOf } from "../../treebank/sentence";
import type { Leaf, Span } from "../../treebank/tree";
import { comparisonOf, type Disagreement, disagreementAt, type LayerComparison, quote } from "./layer";
import type { Annotation, AnnotationPair } from "./pairing";

/** A word as one annotator has it. What it lacks is "". */
interface Word {
  leaf: Leaf;
  quoted: string;
  tag: string;
  partOfSpeech: string;
  case: string;
  lemma: string;
}

/** A word that both annotators have whole. */
export interface SharedWord {
  position: number;
  first: Word;
  second: Word;
}

/** `N-D`, or `N^D` as in the York corpora, but not `-LRB-`. */
const TAG_WITH_CASE = /^([^-^]+)[-^](.+)$/;
const CASE_NAMES = new Map(Object.entries({ N: "nominative", A: "accusative", D: "dative", G: "genitive" }));

export function sharedWordsOf({ first, second, runs }: AnnotationPair): SharedWord[] {
  return runs
    .filter((run) => wordCountOf(run) === 1)
    .map(({ start }) => ({ position: start, first: wordAt(start, first), second: wordAt(start, second) }));
}

function wordAt(position: number, annotation: Annotation): Word {
  const { dialect } = annotation;
  const leaf = annotation.leaves[position];
  const tag = withoutIndices(annotation.sentence.tokens[position].tag ?? "");
  const [, partOfSpeech = tag, caseMark = ""] = TAG_WITH_CASE.exec(tag) ?? [];
  const lemma = lemmaOf(leaf, dialect) ?? "";
  return { leaf, quoted: quote([leaf], annotation), tag, partOfSpeech, case: caseMark, lemma };
}

/** Every run is compared, so the share that agrees is that of all words. */
export function compareSplits({ first, second, runs }: AnnotationPair): LayerComparison {
  const leavesIn = ({ start, end }: Span, { leaves }: Annotation): Leaf[] => [...new Set(leaves.slice(start, end))];
  const disagreements = runs.flatMap((run) => {
    const firstLeaves = leavesIn(run, first);
    const secondLeaves = leavesIn(run, second);
    const firstWords = quote(firstLeaves, first);
    const secondWords = quote(secondLeaves, second);
    if (wordCountOf(run) === 1 && firstWords === secondWords) return [];
    let claim = `has ${secondWords}, not ${firstWords}`;
    if (firstLeaves.length === 1 && secondLeaves.length > 1) claim = `splits ${firstWords} into ${secondWords}`;
    if (firstLeaves.length > 1 && secondLeaves.length === 1)
      claim = `has ${secondWords} as one word, not ${firstWords}`;
    return [disagreementAt(firstLeaves[0], secondLeaves[0], claim)];
  });
  return comparisonOf(runs.length, disagreements);
}

/** Punctuation does not count, as in `eval`. Another tag is listed with the brackets, which it may be a part of. */
export function compareTags(words: SharedWord[]): LayerComparison {
  const counted = words.filter(({ first }) => !DEFAULT_CONVENTIONS.deleted.includes(first.tag));
  const agreed = counted.filter(({ first, second }) => first.partOfSpeech === second.partOfSpeech).length;
  const untagged = words.filter(({ first, second }) => first.tag !== "" && second.tag === "");
  const disagreements = untagged.slice(0, 1).map(({ first, second }) => {
    const others = untagged.length > 1 ? ` and ${untagged.length - 1} more` : "";
    return disagreementAt(first.leaf, second.leaf, `leaves ${first.quoted}${others} untagged`);
  });
  return { compared: counted.length, agreed, disagreements };
}

/** A word that loses its case with its part of speech, as from N-D to ADV, differs only in its tag. */
export function compareCase(words: SharedWord[]): LayerComparison {
  const compared = words.filter(({ first, second }) => {
    if (first.partOfSpeech === second.partOfSpeech) return first.case !== "" || second.case !== "";
    return first.case !== "" && second.case !== "";
  });
  const disagreements = compared
    .filter(({ first, second }) => first.case !== second.case)
    .map(({ first, second }) => {
      const instead = first.case === "" ? `a bare ${first.tag}` : caseNameOf(first);
      return disagreementAt(first.leaf, second.leaf, `gives ${first.quoted} ${caseNameOf(second)}, not ${instead}`);
    });
  return comparisonOf(compared.length, disagreements);
}

function caseNameOf(word: Word): string {
  if (word.case === "") return `no case (${word.tag})`;
  const name = CASE_NAMES.get(word.case);
  return name ? `${name} case (${word.tag})` : `the case ${word.case} (${word.tag})`;
}

export function compareLemmas(words: SharedWord[]): LayerComparison {
  const compared = words.filter(({ first, second }) => first.lemma !== "" || second.lemma !== "");
  const differing = compared.filter(({ first, second }) => first.lemma !== second.lemma);
  const comparison = comparisonOf(compared.length, differing.map(lemmaDisagreementOf));
  if (differing.length < 2) return comparison;

  // A sentence that one annotator has not lemmatised at all is listed once.
  const [{ first, second }] = differing;
  const once = (claim: string): LayerComparison => {
    return { ...comparison, disagreements: [disagreementAt(first.leaf, second.leaf, claim)] };
  };
  if (words.every((word) => word.second.lemma === "")) return once("gives this sentence no lemmas");
  if (words.every((word) => word.first.lemma === "")) return once("adds lemmas to this sentence");
  return comparison;
}

function lemmaDisagreementOf({ first, second }: SharedWord): Disagreement {
  let claim = `gives ${first.quoted} the lemma “${second.lemma}”, not “${first.lemma}”`;
  if (first.lemma === "") claim = `adds the lemma “${second.lemma}” to ${first.quoted}`;
  if (second.lemma === "") claim = `does not give ${first.quoted} the lemma “${first.lemma}”`;
  return disagreementAt(first.leaf, second.leaf, claim);
}

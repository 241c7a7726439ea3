// Lemmas: a known word gets the lemma that it most often has with its tag. For any other, edits of the ending that the
// corpus shows are ranked by the word's tag and ending, and by whether the result is a known lemma.
import {
  type Candidate,
  Features,
  type LogLinearExample,
  type LogLinearWeights,
  ONE_OUTCOME,
  probabilitiesOf,
  trainLogLinear,
} from "../../neural/logLinear";
import { hashOf, type Random, shuffled } from "../../neural/random";
import { argmax } from "../../neural/softmax";
import { byFrequency, tally } from "../../treebank/counting";
import { categoryOf, tagOf } from "../../treebank/dialects/labels";
import { lemmaIn, withComposedAccents, wordOf } from "../../treebank/dialects/words";
import { appendTo } from "../../treebank/multimap";
import { type Tree, wordsOf } from "../../treebank/tree";

export interface LemmaParameters {
  /** Each word in lower case, its tag and its lemma. A word's commonest entry comes first. */
  lexicon: [word: string, tag: string, lemma: string][];
  /** A class of words, an ending, and what takes its place. */
  edits: [wordClass: string, from: string, to: string][];
  weights: LogLinearWeights;
}

const LEAST_USES_OF_AN_EDIT = 3;
const MOST_EXAMPLES = 10_000;
/** The last part of a compound has at least this many letters. */
const SHORTEST_HEAD = 3;

type Entry = LemmaParameters["lexicon"][number];

export class Lemmatiser {
  private readonly entriesByWord = new Map<string, Entry[]>();
  private readonly entriesByLemma = new Map<string, Entry[]>();
  private readonly replacements = new Map<string, string[]>();

  constructor(private readonly parameters: LemmaParameters) {
    for (const entry of parameters.lexicon) {
      appendTo(this.entriesByWord, entry[0], entry);
      appendTo(this.entriesByLemma, entry[2], entry);
    }
    for (const [wordClass, from, to] of parameters.edits) appendTo(this.replacements, `${wordClass} ${from}`, to);
  }

  lemmaOf(word: string, tag: string): string {
    const lower = withComposedAccents(word.toLowerCase());
    const entries = this.entriesByWord.get(lower) ?? [];
    const known =
      entries.find((entry) => entry[1] === tag) ??
      entries.find((entry) => wordClassOf(entry[1]) === wordClassOf(tag)) ??
      entries.at(0);
    if (known) return known[2];
    if (!/\p{L}{2}/u.test(word)) return lower;
    const { lemmas, candidates } = this.question(lower, tag);
    return lemmas[argmax(probabilitiesOf(this.parameters.weights, candidates))];
  }

  /** Whether the corpus has this lemma for the word, or it could come of it by an edit that the corpus shows. */
  fits(word: string, lemma: string | undefined): boolean {
    if (lemma === undefined) return false;
    const [lower, composed] = [word.toLowerCase(), lemma].map(withComposedAccents);
    if (this.entriesByWord.get(lower)?.some((entry) => entry[2] === composed)) return true;
    const [from, to] = editBetween(lower, composed);
    return (
      from !== lower && (from + to === "" || this.parameters.edits.some((edit) => edit[1] === from && edit[2] === to))
    );
  }

  /** The lemmas that the word could have, judged as if the lexicon lacked the word itself. */
  question(word: string, tag: string): { lemmas: string[]; candidates: Candidate[] } {
    const wordClass = wordClassOf(tag);
    const lemmas = new Set([word]);
    for (let cut = 0; cut <= word.length; cut++)
      for (const ending of this.replacements.get(`${wordClass} ${word.slice(cut)}`) ?? [])
        lemmas.add(word.slice(0, cut) + ending);
    const byHead = this.lemmaByHead(word, tag);
    if (byHead) lemmas.add(byHead.lemma);
    lemmas.delete("");
    const candidates = Array.from(lemmas, (lemma) => ({
      features: this.featuresOf(word, tag, lemma, byHead?.lemma === lemma ? byHead.length : 0),
      outcomes: ONE_OUTCOME,
    }));
    return { lemmas: [...lemmas], candidates };
  }

  /** A compound inflects as its last part does, so the longest known word that ends it gives a lemma. */
  private lemmaByHead(word: string, tag: string): { lemma: string; length: number } | undefined {
    for (let cut = 1; cut <= word.length - SHORTEST_HEAD; cut++) {
      const entry = this.entriesByWord.get(word.slice(cut))?.find((head) => wordClassOf(head[1]) === wordClassOf(tag));
      if (entry) return { lemma: word.slice(0, cut) + entry[2], length: word.length - cut };
    }
    return undefined;
  }

  private featuresOf(word: string, tag: string, lemma: string, headLength: number): number[] {
    const edit = hashOf(editBetween(word, lemma).join(" "));
    const fullTag = hashOf(tag);
    const wordClass = hashOf(wordClassOf(tag));
    const otherForms = this.entriesByLemma.get(lemma)?.filter(([form]) => form !== word) ?? [];
    const formsInClass = otherForms.filter((entry) => wordClassOf(entry[1]) === wordClassOf(tag)).length;
    let knownEnd = 0;
    for (let cut = lemma.length - SHORTEST_HEAD; cut > 0; cut--)
      if (this.entriesByLemma.has(lemma.slice(cut))) knownEnd = lemma.length - cut;
    const features = new Features();
    features.add(edit).add(edit, fullTag).add(edit, wordClass).add(edit, fullTag, Math.min(1, formsInClass));
    features
      .add(Math.min(3, formsInClass))
      .add(Math.min(1, formsInClass), wordClass)
      .add(Math.min(2, otherForms.length));
    features.add(Math.min(7, headLength)).add(Math.min(1, headLength), wordClass).add(Math.min(7, knownEnd));
    for (let length = 1; length <= 5; length++) {
      features.add(edit, hashOf(word.slice(-length)), wordClass).add(edit, hashOf(word.slice(-length)), fullTag);
      features.add(hashOf(lemma.slice(-length)), wordClass);
    }
    return features.hashes;
  }
}

/** Tags that start alike or differ by the S of a plural, as `VBD` and `VBN` or `N-A` and `NS-D`, are taken for one class of word. */
function wordClassOf(tag: string): string {
  return categoryOf(tag)
    .replace(/(?<=.)S$/, "")
    .slice(0, 2);
}

function editBetween(word: string, lemma: string): [from: string, to: string] {
  let shared = 0;
  while (shared < word.length && word[shared] === lemma[shared]) shared++;
  return [word.slice(shared), lemma.slice(shared)];
}

/** An entry for each word of the tree that has a lemma. */
export function lemmaEntriesOf({ root, dialect }: Tree): Entry[] {
  return wordsOf(root).flatMap(({ label, text }): Entry[] => {
    const lemma = lemmaIn(text, dialect);
    if (lemma === undefined) return [];
    return [
      [withComposedAccents(wordOf(text, dialect).toLowerCase()), tagOf(label, dialect), withComposedAccents(lemma)],
    ];
  });
}

export function learnLemmas(trees: Tree[], random: Random): LemmaParameters | undefined {
  const uses = new Map<string, number>();
  for (const tree of trees) for (const entry of lemmaEntriesOf(tree)) tally([entry.join("\n")], uses);
  if (uses.size === 0) return undefined;
  const lexicon = byFrequency(uses).map((key) => key.split("\n") as Entry);
  const editKeys = lexicon.map(([word, tag, lemma]) => [wordClassOf(tag), ...editBetween(word, lemma)].join("\n"));
  const edits = byFrequency(tally(editKeys), LEAST_USES_OF_AN_EDIT).map(
    (key) => key.split("\n") as [string, string, string],
  );
  const untrained = new Lemmatiser({ lexicon, edits, weights: new Int8Array(1) });
  const usesOf = (entry: Entry): number => uses.get(entry.join("\n")) ?? 0;
  // Unknown words are most like the rarest of the known ones.
  const rarestFirst = shuffled(lexicon, random).sort((first, second) => usesOf(first) - usesOf(second));
  const examples: LogLinearExample[] = [];
  for (const [word, tag, lemma] of rarestFirst.slice(0, MOST_EXAMPLES)) {
    const { lemmas, candidates } = untrained.question(word, tag);
    if (lemmas.includes(lemma)) examples.push({ candidates, answer: lemmas.indexOf(lemma) });
  }
  // In alphabetical order the lexicon compresses well. The sort is stable, so each word's commonest entry stays first.
  lexicon.sort(([first], [second]) => Number(first > second) - Number(first < second));
  return { lexicon, edits, weights: trainLogLinear(examples, random) };
}

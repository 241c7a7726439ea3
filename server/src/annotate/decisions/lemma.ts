// Lemmas: a known word gets the lemma that it most often has with its tag. For any other, edits of the ending that the
// corpus shows are ranked by the word's tag and ending, and by whether the result is a known lemma.
import type { Traits } from "../../grammar/model";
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
import { shuffled } from "../../statistics/random";
import { byFrequency, Numbering, tally } from "../../treebank/counting";
import type { Dialect } from "../../treebank/dialects/dialect";
import { categoryOf, tagOf } from "../../treebank/dialects/labels";
import { leafPartsOf, withLemma } from "../../treebank/dialects/leafText";
import { lemmaIn, withComposedAccents, withNamedBrackets, wordOf } from "../../treebank/dialects/words";
import { appendTo } from "../../treebank/multimap";
import { spanOfWord } from "../../treebank/sentence";
import { type Leaf, type TextEdit, type Tree, wordsOf } from "../../treebank/tree";
import { CountBuilder, countIn, type CountParameters, placesOf, tallyOf } from "../learning/corpusCounts";
import type { CheckedTree, Completion, Decider, Decision, Suspicion, Teaching } from "../learning/decision";
import { withTraits } from "../learning/surroundings";
import { folded, type FoldedTree } from "../learning/teachingTrees";
import { contestIn, evidenceOfContest, flagWorthy } from "../learning/weighing";
import type { WorkingNode } from "../learning/workingTree";
import { LEMMAS } from "../usages";

interface LemmaParameters {
  /** Each word in lower case, its tag and its lemma. A word's commonest entry comes first. */
  lexicon: [word: string, tag: string, lemma: string][];
  /** A class of words, an ending, and what takes its place. */
  edits: [wordClass: string, from: string, to: string][];
  weights: LogLinearWeights;
  /** For checking, which must be able to leave a fold out: how often each word has each lemma in each part of speech. */
  uses?: { lemmas: string[]; counts: CountParameters };
}

export const lemmaDecision: Decision<LemmaParameters, Lemmatiser> = {
  name: "lemma",
  version: 1,
  isInherited: "never",
  learn: learnLemmas,
  open: (learned) => new Lemmatiser(learned),
};

const LEAST_USES_OF_AN_EDIT = 3;
const MOST_EXAMPLES = 10_000;
/** The last part of a compound has at least this many letters. */
const SHORTEST_HEAD = 3;
/** A lemma that the word has never had is given this many uses. */
const UNSEEN_USES = 1;

type Entry = LemmaParameters["lexicon"][number];

class Lemmatiser implements Decider {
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

  /** One for which these entries come before those of its own lexicon. */
  after(entries: Entry[]): Lemmatiser {
    return new Lemmatiser({ ...this.parameters, lexicon: [...entries, ...this.parameters.lexicon] });
  }

  complete({ tree, working, dialect, notation, without }: Completion): void {
    // Beside -NONE-, a lemma after a hyphen would be read as part of its word.
    const isPenn = dialect.lemmas === "none" && notation.lemmas === "dash" && notation.empties === "tagged";
    if (isPenn || dialect.words === "bracketed" || without.includes("lemmas")) return;
    if (dialect.lemmas === "none") dialect.lemmas = notation.lemmas;
    for (const word of working.words) this.addLemma(word, tree.dialect, dialect);
  }

  /** A lemma is doubted where the corpus nearly always gives another to the same word in the same part of speech. */
  doubt(checked: CheckedTree): Suspicion[] {
    if (!this.parameters.uses) return [];
    const { counts, lemmas } = this.parameters.uses;
    return checked.working.words.flatMap((word, position): Suspicion[] => {
      const others = tallyOf(counts, settingOf(word), checked.fold);
      const rival: string | undefined = lemmas[others.answers[0]];
      if (word.lemmaText === "" || rival === undefined || rival === word.lemmaText) return [];
      const contest = contestIn(others, (answer) => lemmas[answer] === word.lemmaText, UNSEEN_USES);
      const weight = flagWorthy(evidenceOfContest(contest, { lemma: 1 }), checked);
      if (!weight) return [];
      const all = tallyOf(counts, settingOf(word));
      const reason = `as ${word.categoryName} it has that in ${placesOf(countIn(all, others.answers[0]), all.total)}`;
      return [
        {
          kind: "lemma",
          claim: `The lemma of “${word.text}” looks like “${rival}”, not “${word.lemmaText}”: ${reason}`,
          ...weight,
          words: spanOfWord(position),
          at: word.node,
          group: `Lemma ${word.lemmaText} → ${rival}`,
          edits: lemmaEdits(word.node as Leaf, rival, checked.tree),
          introduces: [LEMMAS],
          about: [word.node],
        },
      ];
    });
  }

  private addLemma({ node, traits }: WorkingNode, from: Dialect, to: Dialect): void {
    const leaf = node as Leaf;
    if (lemmaIn(leaf.text, from) !== undefined) return;
    const word = wordOf(leaf.text, from);
    // A file in which few words have a lemma is read as having none. But a known lemma after a word that the annotator
    // tagged is no part of that word.
    const wasTagged = leaf.textStart > leaf.start;
    if (wasTagged && this.fits(wordOf(leaf.text, to), lemmaIn(leaf.text, to))) return;
    // A lemma that would move the boundary between it and its word gives way to the word itself.
    const lemmas = [this.lemmaOf(word, tagOf(leaf.label, from), traits), word.toLowerCase(), word];
    const followedBy = (lemma: string): string =>
      to.lemmas === "dash" ? `${leaf.text}-${lemma}` : withLemma(leaf.text, lemma, to);
    const texts = lemmas.map((lemma) => followedBy(withNamedBrackets(lemma)));
    leaf.text = texts.find((text) => wordOf(text, to) === word) ?? leaf.text;
  }

  private lemmaOf(word: string, tag: string, traits: Traits): string {
    const lower = withComposedAccents(word.toLowerCase());
    const entries = this.entriesByWord.get(lower) ?? [];
    const known =
      entries.find((entry) => entry[1] === tag) ??
      entries.find((entry) => wordClassOf(entry[1]) === wordClassOf(tag)) ??
      entries.at(0);
    if (known) return known[2];
    if (!/\p{L}{2}/u.test(word)) return lower;
    const { lemmas, candidates } = this.question(lower, tag, traits);
    return lemmas[argmax(probabilitiesOf(this.parameters.weights, candidates))];
  }

  /** Whether the corpus has this lemma for the word, or it could come of it by an edit that the corpus shows. */
  private fits(word: string, lemma: string | undefined): boolean {
    if (lemma === undefined) return false;
    const [lower, composed] = [word.toLowerCase(), lemma].map(withComposedAccents);
    if (this.entriesByWord.get(lower)?.some((entry) => entry[2] === composed)) return true;
    const [from, to] = editBetween(lower, composed);
    return (
      from !== lower && (from + to === "" || this.parameters.edits.some((edit) => edit[1] === from && edit[2] === to))
    );
  }

  /** The lemmas that the word could have, judged as if the lexicon lacked the word itself. */
  question(word: string, tag: string, traits: Traits): { lemmas: string[]; candidates: Candidate[] } {
    const wordClass = wordClassOf(tag);
    const lemmas = new Set([word]);
    for (let cut = 0; cut <= word.length; cut++)
      for (const ending of this.replacements.get(`${wordClass} ${word.slice(cut)}`) ?? [])
        lemmas.add(word.slice(0, cut) + ending);
    const byHead = this.lemmaByHead(word, tag);
    if (byHead) lemmas.add(byHead.lemma);
    lemmas.delete("");
    const candidates = Array.from(lemmas, (lemma) => ({
      features: this.featuresOf(word, tag, lemma, byHead?.lemma === lemma ? byHead.length : 0, traits),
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

  private featuresOf(word: string, tag: string, lemma: string, headLength: number, traits: Traits): number[] {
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
    return withTraits(features, [{ traits }, mixHashes(edit, wordClass)]).hashes;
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
  return wordsOf(root)
    .map((leaf) => entryOf(leaf, dialect))
    .filter((entry) => entry !== undefined);
}

function entryOf({ label, text }: Leaf, dialect: Dialect): Entry | undefined {
  const lemma = lemmaIn(text, dialect);
  if (lemma === undefined) return undefined;
  return [withComposedAccents(wordOf(text, dialect).toLowerCase()), tagOf(label, dialect), withComposedAccents(lemma)];
}

function learnLemmas({ files, random, traitsOf }: Teaching): LemmaParameters | undefined {
  const trees = files.flat();
  if (trees.every((tree) => lemmaEntriesOf(tree).length === 0)) return undefined;
  const workingTrees = folded(trees, traitsOf);
  const uses = new Map<string, number>();
  /** For each entry, those of its last use. */
  const traitsByEntry = new Map<string, Traits>();
  for (const [index, { tree }] of workingTrees.entries()) {
    for (const { node, traits } of tree.words) {
      const key = entryOf(node as Leaf, trees[index].dialect)?.join("\n");
      if (key === undefined) continue;
      tally([key], uses);
      traitsByEntry.set(key, traits);
    }
  }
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
  for (const entry of rarestFirst.slice(0, MOST_EXAMPLES)) {
    const [word, tag, lemma] = entry;
    const { lemmas, candidates } = untrained.question(word, tag, traitsByEntry.get(entry.join("\n")) ?? "");
    if (lemmas.includes(lemma)) examples.push({ candidates, answer: lemmas.indexOf(lemma) });
  }
  // In alphabetical order the lexicon compresses well. The sort is stable, so each word's commonest entry stays first.
  lexicon.sort(([first], [second]) => Number(first > second) - Number(first < second));
  return { lexicon, edits, weights: trainLogLinear(examples, random), uses: countLemmas(workingTrees) };
}

function settingOf({ word, category }: WorkingNode): number {
  return mixHashes(word, category);
}

function countLemmas(trees: FoldedTree[]): LemmaParameters["uses"] {
  const all = new Numbering();
  const builder = new CountBuilder();
  for (const { tree, fold } of trees)
    for (const word of tree.words)
      if (word.lemmaText !== "") builder.add(settingOf(word), all.add(word.lemmaText), fold);
  const counts = builder.pack();
  // Most lemmas belong to words that occur once, and so are in no entry.
  const kept = new Numbering();
  counts.answers = counts.answers.map((answer) => kept.add(all.names[answer]));
  return kept.names.length > 0 ? { lemmas: kept.names, counts } : undefined;
}

/** There is no fix if the lemma would move the boundary between itself and its word. */
function lemmaEdits({ text, textStart }: Leaf, lemma: string, { dialect }: Tree): TextEdit[] | undefined {
  const old = leafPartsOf(text, dialect).lemma;
  const spelled = withNamedBrackets(lemma);
  if (!old || wordOf(withLemma(text, spelled, dialect), dialect) !== wordOf(text, dialect)) return undefined;
  return [{ start: textStart + old.start, end: textStart + old.end, text: spelled }];
}

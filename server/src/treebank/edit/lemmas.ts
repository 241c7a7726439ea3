// Giving a word its lemma, and the lemmas that the corpus has to offer for it.
import type { Dialect } from "../dialects/dialect";
import { tagOf } from "../dialects/labels";
import { withLemma } from "../dialects/leafText";
import { splitAtSpaces, withNamedBrackets } from "../dialects/words";
import { Refusal } from "../refusal";
import { commonPrefixLength } from "../syntax/textEdits";
import type { Leaf } from "../tree";
import { commonest, type CorpusUsage } from "./usage";
import { type FormAndLemma, formAndLemmaOf, leafTextOf, withoutSplitMarks } from "./wordParts";

export interface LemmaChoice {
  lemma: string;
  /** How often this word has it elsewhere. */
  uses: number;
}

export function refuseUnlessLemmatised(word: Leaf, dialect: Dialect): void {
  if (dialect.lemmas === "none" || dialect.lemmas === "punctuation")
    throw new Refusal(
      'This file has no lemmas, so one would be read as part of its word. To start them, put "dialect": [{ "files": "*.psd", "lemmas": "dash" }] in pltig.json.',
    );
  if ((dialect.lemmas === "space" || dialect.lemmas === "node") && word.label === "")
    throw new Refusal("Tag the word first: without a tag, its lemma would be read as another word.");
}

export function setLemma(word: Leaf, typed: string, dialect: Dialect): Leaf {
  refuseUnlessLemmatised(word, dialect);
  const parts = splitAtSpaces(typed);
  if (parts.length !== 1) throw new Refusal("A lemma is one word, without spaces.");
  const lemma = withNamedBrackets(parts[0]);
  const { form } = formAndLemmaOf(word.text, dialect);
  word.text = dialect.lemmas === "node" ? withLemma(word.text, lemma, dialect) : writtenLeaf({ form, lemma }, dialect);
  return word;
}

/** Splitting and joining write a leaf afresh from its word and lemma, so they are not for one that holds more. */
export function refuseIfAnnotated({ text }: Leaf, { lemmas }: Dialect): void {
  const note = lemmas === "node" ? /(?<!\\)\((?!(?:ORTHO|META|METADATA|LEMMA|lemma)\s)([^\s()]+)/.exec(text) : null;
  if (note) throw new Refusal(`This word has a ${note[1]}, which would be lost. Edit its text instead.`);
}

/** As `leafTextOf`, with a refusal where there is no such text. */
export function writtenLeaf({ form, lemma }: FormAndLemma, dialect: Dialect): string {
  const text = leafTextOf({ form, lemma }, dialect);
  if (text !== undefined) return text;
  throw new Refusal(
    `${form}-${lemma} would not be read as ${form} and its lemma: the middle hyphen parts the two, so they need as many hyphens each.`,
  );
}

/**
 * The lemmas that the form has elsewhere, those under the word's own tag first. Then all others, those that begin most
 * like the form first. The word's present lemma is no evidence for itself.
 */
export function rankLemmas(word: Leaf, form: string, corpus: CorpusUsage, dialect: Dialect): LemmaChoice[] {
  const plainForm = withoutSplitMarks(form).toLowerCase();
  const present = formAndLemmaOf(word.text, dialect);
  const ownTag = tagOf(word.label, dialect);
  const tallies = new Map<string, LemmaChoice & { usesWithTag: number }>();
  for (const key of new Set([form.toLowerCase(), plainForm])) {
    for (const { row, count } of commonest(corpus, "readings", key)) {
      const [tag, lemma] = row;
      const isOwn = key === present.form.toLowerCase() && tag === ownTag && lemma === present.lemma;
      const uses = isOwn ? count - 1 : count;
      if (lemma === "" || uses === 0) continue;
      const tally = tallies.get(lemma) ?? { lemma, uses: 0, usesWithTag: 0 };
      tally.uses += uses;
      if (tag === ownTag) tally.usesWithTag += uses;
      tallies.set(lemma, tally);
    }
  }
  const attested = [...tallies.values()].sort((a, b) => b.usesWithTag - a.usesWithTag || b.uses - a.uses);

  const others = commonest(corpus, "lemmas")
    .filter(({ row: [lemma], count }) => !tallies.has(lemma) && (lemma !== present.lemma || count > 1))
    .map(({ row: [lemma] }) => ({ lemma, uses: 0, likeness: commonPrefixLength(lemma.toLowerCase(), plainForm) }))
    .sort((a, b) => b.likeness - a.likeness);
  return [...attested, ...others].map(({ lemma, uses }) => ({ lemma, uses }));
}

// Setting the case of a whole phrase, in corpora whose tags carry it: `N-A`, or the York corpora's `N^A`.
import type { Dialect } from "../dialects/dialect";
import { categoryOf, parseLabel, tagOf } from "../dialects/labels";
import { Refusal } from "../refusal";
import type { Leaf, Phrase } from "../tree";
import { commonest, type CorpusUsage } from "./usage";
import { formAndLemmaOf, stemAndEndingOf } from "./wordParts";

/** The usual cases by their letters, with the function tag that the York corpora give a phrase in each. */
const USUAL_CASES = new Map([
  ["N", { name: "nominative", functionTag: "NOM" }],
  ["A", { name: "accusative", functionTag: "ACC" }],
  ["D", { name: "dative", functionTag: "DAT" }],
  ["G", { name: "genitive", functionTag: "GEN" }],
]);

export function caseNameOf(letter: string): string | undefined {
  return USUAL_CASES.get(letter)?.name;
}

export interface Case {
  /** As it stands on a tag, with its hyphen or caret. */
  ending: string;
  name?: string;
}

/** An ending is a case if several tags take it. A corpus that shows one of the usual four is offered them all. */
export function casesOf(corpus: CorpusUsage): Case[] {
  const seen = commonest(corpus, "endings").map(({ row: [, ending] }) => ending);
  const separator = seen.find((ending) => USUAL_CASES.has(ending.slice(1)))?.[0];
  const usual = separator ? [...USUAL_CASES.keys()].map((letter) => separator + letter) : [];
  const shared = seen.filter((ending, index) => seen.indexOf(ending) < index);
  return [...new Set([...usual, ...shared])].map((ending) => ({
    ending,
    name: caseNameOf(ending.slice(1)),
  }));
}

/** Gives the ending to each word of the phrase that takes case, and to those of the phrases that agree with it. */
export function setCase(phrase: Phrase, ending: string, corpus: CorpusUsage, dialect: Dialect): Phrase {
  const endings = casesOf(corpus).map((known) => known.ending);
  let wordCount = 0;
  for (const agreeing of agreeingPhrases(phrase)) {
    agreeing.label = withCaseFunction(agreeing.label, ending);
    for (const word of agreeing.children) {
      if (word.kind !== "word" || !takesCase(word, agreeing, endings, corpus, dialect)) continue;
      const tag = tagOf(word.label, dialect);
      word.label = word.label.replace(tag, () => stemAndEndingOf(tag).stem + ending);
      wordCount++;
    }
  }
  if (wordCount === 0) throw new Refusal(`No word of this ${phrase.label} has a tag that takes case in the corpus.`);
  return phrase;
}

/** A tag that lacks case in more than this share of its uses does not lack it by oversight. */
const MIXED_SHARE = 0.1;

/** A word with a case does. Any other does if its tag mostly has one: in such a phrase or, if never there, anywhere. */
function takesCase(word: Leaf, parent: Phrase, endings: string[], corpus: CorpusUsage, dialect: Dialect): boolean {
  const { stem, ending } = stemAndEndingOf(tagOf(word.label, dialect));
  if (ending !== "") return endings.includes(ending);
  const anywhere = commonest(corpus, "inflection", stem);
  const here = anywhere.filter(({ row: [category] }) => category === categoryOf(parent.label));
  const hasCase = ({ row }: (typeof anywhere)[number]): boolean => endings.includes(row[1]);
  // A tag may have case on some words alone, as IcePaHC's FP has on "einn". Then the word's own record decides.
  const isMixed = totalOf(anywhere.filter((use) => !hasCase(use))) > MIXED_SHARE * totalOf(anywhere);
  if (isMixed && isKnownWithoutCase(word, stem, corpus, dialect)) return false;
  // One use without case may be this very word.
  const showsNothing = here.every((use) => !hasCase(use) && use.count === 1);
  const uses = showsNothing ? anywhere : here;
  return uses.some(hasCase) && totalOf(uses.filter(hasCase)) >= totalOf(uses) / 2;
}

/** Whether other places have the word under this tag, and none with a case. */
function isKnownWithoutCase(word: Leaf, stem: string, corpus: CorpusUsage, dialect: Dialect): boolean {
  const readings = commonest(corpus, "readings", formAndLemmaOf(word.text, dialect).form.toLowerCase());
  const withStem = readings.filter(({ row: [tag] }) => stemAndEndingOf(tag).stem === stem);
  return totalOf(withStem) > 1 && withStem.every(({ row: [tag] }) => tag === stem);
}

function totalOf(rows: { count: number }[]): number {
  return rows.reduce((sum, { count }) => sum + count, 0);
}

const MODIFIER = /^W?H?(?:ADJ|Q|NUM)[PX]$/;
const NOMINAL = /^W?H?(?:NP|NX|NML)$/;

/** The phrase, and those in it that share its case: modifiers, conjuncts and appositions. */
function agreeingPhrases(phrase: Phrase, outerCase = caseFunctionOf(phrase.label)): Phrase[] {
  const agrees = (child: Phrase): boolean => {
    const { category, functions } = parseLabel(child.label);
    // A function tag of its own, as in NP-POS or NP-MSR, comes with a case of its own.
    if (functions.some((name) => name !== "PRN" && name !== outerCase)) return false;
    if (category === "CONJP" || MODIFIER.test(category)) return true;
    // An adjective governs its noun phrase.
    return NOMINAL.test(category) && !MODIFIER.test(categoryOf(phrase.label));
  };
  const inner = phrase.children.filter((child): child is Phrase => child.kind === "phrase" && agrees(child));
  return [phrase, ...inner.flatMap((child) => agreeingPhrases(child, outerCase))];
}

function caseFunctionOf(label: string): string | undefined {
  const { functions } = parseLabel(label);
  return [...USUAL_CASES.values()].find(({ functionTag }) => functions.includes(functionTag))?.functionTag;
}

/** A label that names its case, as NP-NOM, follows its words. */
function withCaseFunction(label: string, ending: string): string {
  const old = caseFunctionOf(label);
  const wanted = USUAL_CASES.get(ending.slice(1))?.functionTag;
  return old && wanted ? label.replace(`-${old}`, `-${wanted}`) : label;
}

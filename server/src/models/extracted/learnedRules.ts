// Guesses head and argument rules from the phrases of a treebank whose labels we have no table for. These are
// heuristics of our own, from no paper.
import { byFrequency, tally } from "../../treebank/counting";
import { type HeadTable, isPunctuationTag } from "../../treebank/dialects/labels";
import { appendTo } from "../../treebank/multimap";
import type { Constituent } from "../../treebank/sentence";

/** A tag with at least this `headScore` is preferred to any phrase as a head. */
const LEAST_STRONG_SCORE = 0.03;
/** How much it counts in `headScore` that a tag is frequent in a category, against its being the only tag there. */
const FREQUENCY_WEIGHT = 0.1;
/** A category is head-final if it more often ends with a word than starts with one, by this share of its phrases. */
const HEAD_FINAL_MARGIN = 0.25;
/** An argument occurs exactly once in at least this many of a category's phrases, and in over this share of them. */
const LEAST_ARGUMENT_COUNT = 5;
const LEAST_ARGUMENT_SHARE = 0.75;

/**
 * A head is a word that belongs to its phrase: its tag occurs mostly under that category, and is often the only tag
 * there. Failing such a word it is a daughter of the phrase's own category, or of the one that the phrase most often
 * has.
 */
export function learnHeads(phrases: Constituent[]): HeadTable {
  const tagTotals = tally(phrases.flatMap(daughterTags));
  const byCategory = new Map<string, Constituent[]>();
  for (const phrase of phrases) appendTo(byCategory, phrase.label, phrase);
  return Object.fromEntries(
    [...byCategory].map(([category, group]) => [category, headRulesOf(category, group, tagTotals)]),
  );
}

/** An argument is a daughter that a category headed by a word nearly always has, and only once. */
export function learnArguments(
  phrases: Constituent[],
  headOf: (phrase: Constituent) => number,
): Record<string, string[]> {
  const headedByWord = phrases.filter((phrase) => phrase.children[headOf(phrase)].children.length === 0);
  const categoryTotals = tally(headedByWord.map(({ label }) => label));
  const pairCounts = tally(
    headedByWord.flatMap((phrase) => {
      const occurringOnce = [...tally(daughterCategories(phrase))].filter(([, count]) => count === 1);
      return occurringOnce.map(([daughter]) => `${phrase.label} ${daughter}`);
    }),
  );
  const argumentsOf = new Map<string, string[]>();
  for (const [pair, count] of pairCounts) {
    const [category, daughter] = pair.split(" ");
    if (count >= LEAST_ARGUMENT_COUNT && count > LEAST_ARGUMENT_SHARE * (categoryTotals.get(category) ?? 0))
      appendTo(argumentsOf, category, daughter);
  }
  return Object.fromEntries(argumentsOf);
}

/** `phrases` are those of the category, and `tagTotals` counts each tag under any category. */
function headRulesOf(category: string, phrases: Constituent[], tagTotals: Map<string, number>): string[] {
  const tagLists = phrases.map(daughterTags);
  const tagCounts = tally(tagLists.flat());
  const onlyTagCounts = tally(tagLists.filter((tags) => new Set(tags).size === 1).map(([tag]) => tag));
  // The 1 and the 2 in the divisors keep the scores of rare tags low.
  const headScore = (tag: string): number => {
    const count = tagCounts.get(tag) ?? 0;
    const shareUnderCategory = count / ((tagTotals.get(tag) ?? 0) + 1);
    const frequencyCredit = (FREQUENCY_WEIGHT * count ** 2) / phrases.length;
    const shareAlone = ((onlyTagCounts.get(tag) ?? 0) + frequencyCredit) / (count + 2);
    return shareUnderCategory * shareAlone;
  };
  const tags = [...tagCounts.keys()].sort((a, b) => headScore(b) - headScore(a));
  const strongTags = tags.filter((tag) => headScore(tag) >= LEAST_STRONG_SCORE);
  const weakTags = tags.filter((tag) => headScore(tag) < LEAST_STRONG_SCORE);
  const categories = byFrequency(tally(phrases.flatMap((phrase) => [...new Set(daughterCategories(phrase))])));

  const side = headSideOf(phrases);
  const preferences = new Set([...strongTags, category, ...categories, ...weakTags]);
  return [...[...preferences].map((label) => `${side} ${label}`), side];
}

function headSideOf(phrases: Constituent[]): "left" | "right" {
  let finalLead = 0;
  for (const { children } of phrases) {
    const last = children.findLast((child) => !isPunctuationTag(child.label)) ?? children[0];
    if (isWord(last)) finalLead++;
    if (isWord(children[0])) finalLead--;
  }
  return finalLead > HEAD_FINAL_MARGIN * phrases.length ? "right" : "left";
}

/** Punctuation is not a word here. */
function isWord({ label, children }: Constituent): boolean {
  return children.length === 0 && !isPunctuationTag(label);
}

function daughterTags({ children }: Constituent): string[] {
  return children.filter(isWord).map(({ label }) => label);
}

function daughterCategories({ children }: Constituent): string[] {
  return children.filter((child) => child.children.length > 0).map(({ label }) => label);
}
